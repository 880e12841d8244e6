// The parts that we use of libraries that ship no types.

declare module '@cornerstonejs/codec-openjpeg/decodewasmjs' {
  interface Decoder {
    getEncodedBuffer(length: number): Uint8Array;
    decode(): void;
    getFrameInfo(): { width: number; height: number };
    getDecodedBuffer(): Uint8Array;
    delete(): void;
  }
  export interface OpenJpeg {
    J2KDecoder: new () => Decoder;
  }
  export default function createCodec(options: {
    locateFile?: () => string;
    print: () => void;
    printErr: () => void;
  }): Promise<OpenJpeg>;
}

declare module 'dcmjs' {
  type Attributes = Record<string, unknown>;
  export const data: {
    DicomMetaDictionary: { denaturalizeDataset(byKeyword: Attributes): Attributes };
    DicomDict: new (meta: Attributes) => { dict: Attributes; write(): ArrayBuffer };
  };
}
