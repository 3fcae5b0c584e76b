import { type Remote, transfer, wrap } from "comlink";
import { InputError } from "../model/diagnostic.ts";
import type { Host, Thread } from "./host.ts";
import { buffersIn, type ModelJob, type Reply, type Service, type Task } from "./service.ts";

interface Member {
  readonly thread: Thread;
  readonly compute: Remote<(task: Task) => Promise<Reply>>;
  /** Comlink never settles a call whose worker died, so these do. */
  readonly calls: Set<(death: Death) => void>;
  job?: object;
}

interface Death {
  readonly death: string;
}

/** A task that takes down this many workers is the cause. */
const ATTEMPTS = 3;
/** How long a cancelled task may run on before its worker is replaced, which takes about as long. */
const GRACE_MS = 40;

/** Workers that start on first need, are replaced when they die, and can serve one study after another. */
export class Pool {
  private readonly members = new Set<Member>();
  private closed = false;

  constructor(
    private readonly host: Host,
    readonly size: number,
  ) {}

  /** Runs a task on the least busy worker. `input` is called for each attempt, since its arrays are given away. */
  async run<J extends ModelJob, I, O>(
    service: Service<J, I, O>,
    job: J,
    input: () => I,
    signal: AbortSignal,
  ): Promise<O> {
    const runtime = await this.host.runtime();
    for (let attempt = 1; ; attempt++) {
      signal.throwIfAborted();
      if (this.closed) throw new Error("the workers have been stopped");
      const member = this.leastBusy();
      const load = member.job === job ? undefined : { service: service.name, runtime, job };
      member.job = job;
      const reply = await this.call(member, { input: input(), load }, signal);
      if ("output" in reply) return reply.output as O;
      if ("failure" in reply) {
        member.job = undefined;
        throw reply.diagnostics ? new InputError(...reply.diagnostics) : new Error(reply.failure);
      }
      if (attempt === ATTEMPTS) throw new Error(`a worker died ${ATTEMPTS} times on the same task: ${reply.death}`);
    }
  }

  /** Starts the workers ahead of their first task. */
  warmUp(most = this.size): void {
    while (this.members.size < Math.min(most, this.size)) this.recruit();
  }

  close(): void {
    this.closed = true;
    for (const member of this.members) this.dismiss(member, "it was stopped");
  }

  private call(member: Member, task: Task, signal: AbortSignal): Promise<Reply | Death> {
    return new Promise((resolve, reject) => {
      let timer: ReturnType<typeof setTimeout> | undefined;
      const cancel = (): void => {
        timer = setTimeout(() => this.dismiss(member, "it was cancelled"), GRACE_MS);
        reject(signal.reason);
      };
      const settle = (reply: Reply | Death): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", cancel);
        member.calls.delete(settle);
        resolve(reply);
      };
      member.calls.add(settle);
      signal.addEventListener("abort", cancel);
      member
        .compute(transfer(task, buffersIn(task.input)))
        .then(settle, (error: Error) => this.dismiss(member, error.message));
    });
  }

  private leastBusy(): Member {
    const [least] = [...this.members].sort((a, b) => a.calls.size - b.calls.size);
    return least && (least.calls.size === 0 || this.members.size >= this.size) ? least : this.recruit();
  }

  private recruit(): Member {
    const thread = this.host.spawn((reason) => this.dismiss(member, reason));
    const member: Member = { thread, compute: wrap(thread.endpoint), calls: new Set() };
    this.members.add(member);
    return member;
  }

  private dismiss(member: Member, death: string): void {
    if (!this.members.delete(member)) return;
    member.thread.terminate();
    for (const settle of member.calls) settle({ death });
  }
}
