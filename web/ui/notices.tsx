// What the page has to say of links, files and storage, in any tab.
import type { JSX } from "preact";
import { withCommas } from "../../src/model/limits.ts";
import { tooLargeForLink } from "../state/address.ts";
import { LINK_LIMIT } from "../state/link.ts";
import { refusal } from "../state/shelf.ts";
import { notice } from "../state/store.ts";
import { Button } from "./fields.tsx";
import { Problems } from "./text.tsx";

const TOO_LARGE = {
  code: "limit",
  message: `this study is too large for a link, which holds ${withCommas(LINK_LIMIT)} characters`,
  fix: "export the study file to share it",
};

const REFUSALS = {
  full: {
    code: "limit",
    message: "the browser's storage is full, so your latest work lasts only while this page is open",
    fix: "export the study file, or remove a model that you no longer need",
  },
  denied: {
    code: "failed",
    message: "the browser lets this page store nothing, so your models last only while it is open",
    fix: "export the study file, or allow this site to store data",
  },
};

export function Notices(): JSX.Element {
  const { title, problems, action } = notice.value ?? {};
  const dismiss = (): void => {
    notice.value = undefined;
  };
  const act = (): void => {
    dismiss();
    action?.run();
  };
  return (
    <div class="notices">
      <Problems severity="error" title={title} of={problems}>
        <div class="row">
          {action && <Button onClick={act}>{action.label}</Button>}
          <Button icon="close" label="Dismiss" onClick={dismiss} />
        </div>
      </Problems>
      <Problems severity="error" of={refusal.value && [REFUSALS[refusal.value]]} />
      <Problems severity="warning" of={tooLargeForLink.value ? [TOO_LARGE] : []} />
    </div>
  );
}
