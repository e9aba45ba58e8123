import { charactersByFace } from "../fonts.ts";
import type { Page, Picture, Shape, Text } from "../page.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import type { Toolkit } from "../toolkit.ts";
import { zlibStream } from "../zlib-stream.ts";
import { placeLosslessly } from "./place-losslessly.ts";
import { pathData } from "./svg-marks.ts";

// Adobe's "PDF Reference", version 1.4. pdfkit writes the file's structure and embeds the fonts.

type Document = InstanceType<typeof import("pdfkit")>;

/** Text is set without kerning or ligatures, as the typesetter measured it. */
const TEXT_OPTIONS = {
  lineBreak: false,
  baseline: "alphabetic",
  features: { kern: false, liga: false },
} as PDFKit.Mixins.TextOptions & object;

export async function* encodePdf(page: Page, toolkit: Toolkit): AsyncGenerator<Uint8Array> {
  const { default: PdfDocument } = await import("pdfkit");
  const info = {
    Creator: "dynplane",
    // The date is fixed, so that one scene always gives one file.
    CreationDate: new Date(0),
    ...(page.scene && { Scene: sceneMarker(page.scene) }),
  };
  const document = new PdfDocument({ size: [page.width, page.height], margin: 0, pdfVersion: "1.4", font: "", info });
  for (const [face] of charactersByFace(page.marks)) {
    const typefaces = await toolkit.fonts();
    // pdfkit takes a font of fontkit's too, though its types do not say so.
    document.registerFont(face, typefaces[face].forDocument() as object as PDFKit.Mixins.PDFFontSource);
  }
  for (const [k, picture] of page.pictures.entries()) await drawPicture(document, page, picture, `Plane${k}`, toolkit);
  document.lineJoin("round").lineCap("round");
  for (const mark of page.marks) {
    if (mark.kind === "text") drawText(document, mark);
    else drawShape(document, mark);
  }
  document.end();
  yield* document as AsyncIterable<Uint8Array>;
}

/** The image object is our own, since pdfkit's would need the whole picture in memory, uncompressed. */
async function drawPicture(
  document: Document,
  page: Page,
  picture: Picture,
  name: string,
  toolkit: Toolkit,
): Promise<void> {
  const { raster, area } = placeLosslessly(page, picture);
  const image = document.ref({
    Type: "XObject",
    Subtype: "Image",
    Width: raster.width,
    Height: raster.height,
    ColorSpace: "DeviceRGB",
    BitsPerComponent: 8,
    Filter: "FlateDecode",
    Interpolate: false,
  });
  for await (const piece of zlibStream(toolkit.workshop.bands("deflated", raster))) image.write(piece);
  image.end(undefined);
  document.page.xobjects[name] = image;
  const { frame } = picture;
  document.save().rect(frame.x, frame.y, frame.width, frame.height).clip();
  document
    .transform(area.width, 0, 0, -area.height, area.x, area.y + area.height)
    .addContent(`/${name} Do`)
    .restore();
}

function drawText(document: Document, { x, y, readsUpwards, runs }: Text): void {
  document.save().translate(x, y).fillColor([0, 0, 0]);
  if (readsUpwards) document.rotate(-90);
  for (const { text, face, size, dx, dy } of runs) document.font(face, size).text(text, dx, dy, TEXT_OPTIONS);
  document.restore();
}

function drawShape(document: Document, shape: Shape): void {
  const { fill, stroke } = shape;
  if (fill) document.fillColor([...fill]);
  if (stroke) document.strokeColor([...stroke.color]).lineWidth(stroke.width);
  document.path(pathData(shape));
  if (fill && stroke) document.fillAndStroke();
  else if (fill) document.fill();
  else document.stroke();
}
