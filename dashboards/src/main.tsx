import { render } from "preact";
import { App } from "./app.js";
import "./styles/colours.css";
import "./styles/page.css";
import "./styles/controls.css";
import "./styles/forms.css";
import "./styles/figures.css";
import "./styles/tables.css";
import { startTheme } from "./theme.js";

// The token is in a cookie by now. Left in the address, it would be copied with every link.
if (location.search) history.replaceState(null, "", location.pathname + location.hash);
startTheme();
render(<App />, document.getElementById("app")!);
