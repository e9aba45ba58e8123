import { render } from "preact";
import { App } from "./app.tsx";
import { followAddress } from "./state/history.ts";
import { painter } from "./worker/client.ts";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/plane.css";
import "./styles/controls.css";

render(<App />, document.body);
followAddress();
// The painter loads while the scene is being read.
painter.start();
