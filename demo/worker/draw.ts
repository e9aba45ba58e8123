import regularFont from "@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf?url";
import italicFont from "@expo-google-fonts/arimo/400Regular_Italic/Arimo_400Regular_Italic.ttf?url";
import resvg from "@resvg/resvg-wasm/index_bg.wasm?url";
import { createDraw } from "dynplane/draw";

export const draw = createDraw({ regularFont, italicFont, resvg });
