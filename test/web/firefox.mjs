// The machine's own Firefox, driven by WebDriver BiDi. Playwright's client for that sends commands that Firefox ESR lacks.
import { launch } from "puppeteer-core";
import { onPath } from "./chromium.mjs";

const NAMES = ["firefox-esr", "firefox"];
const executablePath = onPath(NAMES);

/** Under CI a missing browser is a failure, which `launchFirefox` reports. */
export const skipFirefox = !executablePath && !process.env.CI;

/** Beyond what Puppeteer turns off. With no names looked up, it reaches nothing but the test's own address. */
const NO_BACKGROUND_NETWORK = {
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "dom.push.connection.enabled": false,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
};

/** Headless, with a fresh profile. */
export function launchFirefox() {
  if (!executablePath) throw new Error(`no Firefox on PATH: install one of ${NAMES.join(", ")}`);
  return launch({
    browser: "firefox",
    executablePath,
    defaultViewport: { width: 1400, height: 1000 },
    extraPrefsFirefox: NO_BACKGROUND_NETWORK,
    // A release build ignores the address of the settings server without this.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
  });
}
