import "./fonts.css";
import { render } from "preact";
import { checkSimd } from "../src/run/simd.ts";
import { keepOffline } from "./offline/register.ts";
import { followAddress } from "./state/address.ts";
import { followKept } from "./state/kept.ts";
import { followStudy } from "./state/run.ts";
import { followUndo } from "./state/undo.ts";
import { followTabs } from "./tabs/tabs.ts";
import { App } from "./ui/app.tsx";
import { restoreTheme } from "./ui/bar.tsx";

const root = document.getElementById("app") as HTMLElement;
restoreTheme();
try {
  checkSimd();
  followStudy();
  await followAddress();
  followKept();
  followUndo();
  followTabs();
  render(<App />, root);
  keepOffline();
} catch (error) {
  render(
    <div class="refusal" role="alert">
      <h1>episweep cannot run here</h1>
      <p>{(error as Error).message}</p>
    </div>,
    root,
  );
}
