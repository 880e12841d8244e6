import type { Locator } from '@playwright/test';

type Colour = (red: number, green: number, blue: number) => boolean;

export const RED: Colour = (r, g, b) => r > 170 && g < 60 && b < 60;
export const GREEN: Colour = (r, g, b) => g > 170 && r < 60 && b < 60;
export const MAGENTA: Colour = (r, g, b) => r > 200 && g < 60 && b > 200;
export const UNCOVERED: Colour = (r, g, b) => r > 190 && g > 70 && g < 130 && b > 135 && b < 195;
export const BEAM: Colour = (r, g, b) => r === 245 && g === 194 && b === 102;
export const grey =
  (level: number): Colour =>
  (...rgb) =>
    rgb.every((value) => Math.abs(value - level) <= 3);

/** What an element looks like on the screen, or what a PNG holds. */
export async function picture(locator: Locator, png?: Buffer) {
  const { width, height, rgba } = await locator.page().evaluate(
    async (bytes) => {
      const bitmap = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (char) => char.charCodeAt(0))]));
      const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d')!;
      context.drawImage(bitmap, 0, 0);
      const { data } = context.getImageData(0, 0, bitmap.width, bitmap.height);
      return {
        width: bitmap.width,
        height: bitmap.height,
        rgba: new TextDecoder('utf-16le').decode(Uint16Array.from(data)),
      };
    },
    (png ?? (await locator.screenshot({ style: '.stage-legend { display: none }' }))).toString('base64'),
  );
  const has = (colour: Colour, at: number) =>
    colour(rgba.charCodeAt(4 * at), rgba.charCodeAt(4 * at + 1), rgba.charCodeAt(4 * at + 2));
  return {
    width,
    height,
    /** The box round the pixels of a colour. With `solid`, only those whose neighbours have it too. */
    find(colour: Colour, solid = false) {
      const found = { count: 0, left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
      for (let at = 0; at < width * height; at++) {
        if (!(solid ? [0, 1, -1, width, -width] : [0]).every((step) => has(colour, at + step))) continue;
        const [x, y] = [at % width, Math.floor(at / width)];
        Object.assign(found, {
          count: found.count + 1,
          left: Math.min(found.left, x),
          right: Math.max(found.right, x),
          top: Math.min(found.top, y),
          bottom: y,
        });
      }
      return { ...found, x: (found.left + found.right) / 2, y: (found.top + found.bottom) / 2 };
    },
  };
}
