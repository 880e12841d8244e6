import dicomParser, { type DataSet, type Element } from 'dicom-parser';
import { InputError, messageOf } from '../errors';
import { type Keyword, TAGS } from './dictionary';

const ASCII = new TextDecoder('latin1');

/** A DICOM data set or sequence item, read by keyword. Whatever is missing or malformed names its file. */
export class Dataset {
  constructor(
    readonly path: string,
    readonly transferSyntaxUid: string,
    private readonly parsed: DataSet,
  ) {}

  refusal(causeAndRemedy: string): InputError {
    return new InputError(`${this.path} ${causeAndRemedy}`);
  }

  damaged(cause: string): InputError {
    return this.refusal(`is damaged: ${cause}. Export it again.`);
  }

  /** Empty if the attribute is absent. */
  bytes(keyword: Keyword): Uint8Array {
    const element = this.element(keyword);
    if (!element) return new Uint8Array();
    return this.parsed.byteArray.subarray(element.dataOffset, element.dataOffset + element.length);
  }

  /** Without padding, and empty if absent. */
  text(keyword: Keyword, decoder: { decode: (bytes: Uint8Array) => string } = ASCII): string {
    return decoder.decode(this.bytes(keyword)).replaceAll('\0', '').trim();
  }

  /** Decimal or integer strings; none if absent. */
  numbers(keyword: Keyword): number[] {
    const text = this.text(keyword);
    if (text === '') return [];
    const values = text.split('\\').map((value) => (value.trim() === '' ? NaN : Number(value)));
    if (!values.every(Number.isFinite)) throw this.damaged(`its ${keyword} holds something that is not a number`);
    return values;
  }

  requiredNumbers(keyword: Keyword, count: number): number[] {
    const values = this.numbers(keyword);
    if (values.length === count) return values;
    throw this.damaged(
      values.length === 0 ? `it has no ${keyword}` : `its ${keyword} has ${values.length} values, not ${count}`,
    );
  }

  uint16(keyword: Keyword): number | undefined {
    return this.bytes(keyword).length === 2 ? this.parsed.uint16(TAGS[keyword]) : undefined;
  }

  requiredUint16(keyword: Keyword): number {
    const value = this.uint16(keyword);
    if (value === undefined) throw this.damaged(`it has no ${keyword}`);
    return value;
  }

  /** A sequence's items; none if absent. */
  items(keyword: Keyword): Dataset[] {
    const element = this.element(keyword);
    if (!element || element.length === 0) return [];
    // A sequence stored as UN is implicit VR inside (PS3.5, 6.2.2), and the parser has left it closed.
    if (!element.items) this.openSequence(keyword, element);
    return (element.items ?? []).flatMap(({ dataSet }) =>
      dataSet ? [new Dataset(this.path, this.transferSyntaxUid, dataSet)] : [],
    );
  }

  /** The fragments of compressed pixel data, joined. */
  encapsulatedPixels(): Uint8Array {
    const element = this.element('PixelData');
    if (!element?.fragments?.length) throw this.damaged('its compressed pixel data is missing');
    return dicomParser.readEncapsulatedPixelDataFromFragments(this.parsed, element, 0, element.fragments.length);
  }

  private element(keyword: Keyword): Element | undefined {
    return this.parsed.elements[TAGS[keyword]];
  }

  private openSequence(keyword: Keyword, element: Element): void {
    try {
      const { ByteStream, littleEndianByteArrayParser, readSequenceItemsImplicit } = dicomParser;
      readSequenceItemsImplicit(
        new ByteStream(littleEndianByteArrayParser, this.parsed.byteArray, element.dataOffset),
        element,
      );
    } catch (error) {
      throw this.damaged(`its ${keyword} cannot be read (${messageOf(error)})`);
    }
  }
}
