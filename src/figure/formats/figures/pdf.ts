import PdfDocument from "pdfkit";
import { charactersByFace } from "../fonts.ts";
import type { Mark, Page, Picture } from "../page.ts";
import { placeLosslessly } from "../resample.ts";
import { sceneMarker } from "../scenes/embedded-scene.ts";
import type { Toolkit } from "../toolkit.ts";
import { levelFor, zlibStream } from "../zlib-stream.ts";
import { pathData } from "./svg-marks.ts";

type Document = InstanceType<typeof PdfDocument>;

export async function* encodePdf(page: Page, toolkit: Toolkit): AsyncGenerator<Uint8Array> {
  // A fixed date, so that one scene always gives one file.
  const info = {
    Creator: "dynplane",
    CreationDate: new Date(0),
    ...(page.scene && { Scene: sceneMarker(page.scene) }),
  };
  const document = new PdfDocument({ size: [page.width, page.height], margin: 0, pdfVersion: "1.4", font: "", info });
  for (const [face] of charactersByFace(page.marks)) document.registerFont(face, (await toolkit.fonts())[face].bytes);
  for (const [k, picture] of page.pictures.entries()) await drawPicture(document, page, picture, `Plane${k}`, toolkit);
  document.lineJoin("round").lineCap("round");
  for (const mark of page.marks) drawMark(document, mark);
  document.end();
  yield* document as AsyncIterable<Uint8Array>;
}

/** As an image object of our own, since pdfkit's would need the whole picture in memory, uncompressed. */
async function drawPicture(
  document: Document,
  page: Page,
  picture: Picture,
  name: string,
  toolkit: Toolkit,
): Promise<void> {
  const { raster, area } = placeLosslessly(page, picture);
  const image = document.ref({
    ...{ Type: "XObject", Subtype: "Image", Width: raster.width, Height: raster.height },
    ...{ ColorSpace: "DeviceRGB", BitsPerComponent: 8, Filter: "FlateDecode", Interpolate: false },
  });
  for await (const piece of zlibStream(raster.bands, toolkit.compressor, levelFor(raster))) image.write(piece);
  image.end(undefined);
  document.page.xobjects[name] = image;
  const { frame } = picture;
  document.save().rect(frame.x, frame.y, frame.width, frame.height).clip();
  document
    .transform(area.width, 0, 0, -area.height, area.x, area.y + area.height)
    .addContent(`/${name} Do`)
    .restore();
}

function drawMark(document: Document, mark: Mark): void {
  if (mark.kind === "text") {
    document.save().translate(mark.x, mark.y).fillColor([0, 0, 0]);
    if (mark.readsUpwards) document.rotate(-90);
    const options = {
      lineBreak: false,
      baseline: "alphabetic",
      features: { kern: false, liga: false },
    } as PDFKit.Mixins.TextOptions & object;
    for (const { text, face, size, dx, dy } of mark.runs) document.font(face, size).text(text, dx, dy, options);
    document.restore();
    return;
  }
  const { fill, stroke } = mark;
  if (fill) document.fillColor([...fill]);
  if (stroke) document.strokeColor([...stroke.color]).lineWidth(stroke.width);
  document.path(pathData(mark))[fill && stroke ? "fillAndStroke" : fill ? "fill" : "stroke"]();
}
