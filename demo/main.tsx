import { render } from "preact";
import { App } from "./app.tsx";
import { restoreTheme } from "./controls/theme.ts";
import { followAddress } from "./state/history.ts";
import { painter } from "./worker/client.ts";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/plane.css";
import "./styles/controls.css";
import "./styles/axes.css";
import "./styles/legend.css";
import "./styles/sliders.css";
import "./styles/dialogs.css";

restoreTheme();
render(<App />, document.body);
followAddress();
// The painter loads while the scene is being read.
painter.start();
