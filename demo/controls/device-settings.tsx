import type { JSX } from "preact";
import { draft, editScene } from "../state/store.ts";
import { Choice } from "./fields.tsx";
import { KeyField } from "./key-field.tsx";

const BACKENDS = {
  auto: "automatic",
  webgpu: "WebGPU",
  webgl: "WebGL2",
  wasm: "WebAssembly",
  reference: "reference",
};
const PRECISIONS = { auto: "automatic", f32: "f32", df64: "df64 (two f32)", f64: "f64", dd: "dd (two f64)" };

export function DeviceSettings(): JSX.Element {
  const { backend = "auto", precision = "auto" } = draft.value.scene;
  return (
    <>
      <Choice
        label="Back end"
        value={backend}
        options={BACKENDS}
        onChange={(chosen) => editScene({ backend: chosen })}
      />
      <Choice
        label="Precision"
        value={precision}
        options={PRECISIONS}
        onChange={(chosen) => editScene({ precision: chosen, digits: undefined })}
      />
      <KeyField name="digits" label="Or digits" fallback="as needed" />
    </>
  );
}
