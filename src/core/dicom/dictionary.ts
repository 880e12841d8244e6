/** The attributes that the reader uses (PS3.6), under their keywords, in dicom-parser's notation. */
export const TAGS = {
  MediaStorageSOPClassUID: 'x00020002',
  TransferSyntaxUID: 'x00020010',
  SpecificCharacterSet: 'x00080005',
  ImageType: 'x00080008',
  SOPClassUID: 'x00080016',
  SOPInstanceUID: 'x00080018',
  Modality: 'x00080060',
  PatientPosition: 'x00185100',
  StudyInstanceUID: 'x0020000d',
  SeriesInstanceUID: 'x0020000e',
  ImagePositionPatient: 'x00200032',
  ImageOrientationPatient: 'x00200037',
  FrameOfReferenceUID: 'x00200052',
  SamplesPerPixel: 'x00280002',
  NumberOfFrames: 'x00280008',
  Rows: 'x00280010',
  Columns: 'x00280011',
  PixelSpacing: 'x00280030',
  BitsAllocated: 'x00280100',
  BitsStored: 'x00280101',
  HighBit: 'x00280102',
  PixelRepresentation: 'x00280103',
  PixelPaddingValue: 'x00280120',
  PixelPaddingRangeLimit: 'x00280121',
  RescaleIntercept: 'x00281052',
  RescaleSlope: 'x00281053',
  RescaleType: 'x00281054',
  LossyImageCompression: 'x00282110',
  ReferencedFrameOfReferenceSequence: 'x30060010',
  RTReferencedStudySequence: 'x30060012',
  RTReferencedSeriesSequence: 'x30060014',
  StructureSetROISequence: 'x30060020',
  ROINumber: 'x30060022',
  ReferencedFrameOfReferenceUID: 'x30060024',
  ROIName: 'x30060026',
  ROIDisplayColor: 'x3006002a',
  ROIContourSequence: 'x30060039',
  ContourSequence: 'x30060040',
  ContourGeometricType: 'x30060042',
  NumberOfContourPoints: 'x30060046',
  ContourData: 'x30060050',
  RTROIObservationsSequence: 'x30060080',
  ReferencedROINumber: 'x30060084',
  RTROIInterpretedType: 'x300600a4',
  PixelData: 'x7fe00010',
} as const;

export type Keyword = keyof typeof TAGS;

export const SOP_CLASSES = {
  ct: '1.2.840.10008.5.1.4.1.1.2',
  enhancedCt: '1.2.840.10008.5.1.4.1.1.2.1',
  legacyEnhancedCt: '1.2.840.10008.5.1.4.1.1.2.2',
  structureSet: '1.2.840.10008.5.1.4.1.1.481.3',
} as const;

export const TRANSFER_SYNTAXES = {
  'Implicit VR Little Endian': '1.2.840.10008.1.2',
  'Explicit VR Little Endian': '1.2.840.10008.1.2.1',
  'Deflated Explicit VR Little Endian': '1.2.840.10008.1.2.1.99',
  'Explicit VR Big Endian': '1.2.840.10008.1.2.2',
  'JPEG Baseline': '1.2.840.10008.1.2.4.50',
  'JPEG Extended': '1.2.840.10008.1.2.4.51',
  'JPEG Lossless': '1.2.840.10008.1.2.4.57',
  'JPEG Lossless, first-order prediction': '1.2.840.10008.1.2.4.70',
  'JPEG-LS Lossless': '1.2.840.10008.1.2.4.80',
  'JPEG-LS Near-Lossless': '1.2.840.10008.1.2.4.81',
  'JPEG 2000 Lossless': '1.2.840.10008.1.2.4.90',
  'JPEG 2000': '1.2.840.10008.1.2.4.91',
  'RLE Lossless': '1.2.840.10008.1.2.5',
} as const;

export function transferSyntaxName(uid: string): string {
  const known = Object.entries(TRANSFER_SYNTAXES).find(([, knownUid]) => knownUid === uid);
  return known ? `${known[0]} (${uid})` : uid;
}
