import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The CPU quotas of this process's control groups and of all above them. NaN or negative stands for none. */
function quotas(root: string): number[] {
  const groups = [...textOf(`${root}/proc/self/cgroup`).matchAll(/^\d+:((?:[^:]*,)?cpu(?:,[^:]*)?|):(.*)$/gm)];
  return groups.flatMap(([, controllers, path]) =>
    path.split("/").map((_, depth, parts) => {
      const folder = `${root}/sys/fs/cgroup/${controllers}${parts.slice(0, depth + 1).join("/")}`;
      const [quota, period] = controllers
        ? ["quota", "period"].map((name) => textOf(`${folder}/cpu.cfs_${name}_us`))
        : textOf(`${folder}/cpu.max`).split(" ");
      return Number(quota) / Number(period);
    }),
  );
}

/** Node 20 sees the CPUs that a process is pinned to, but neither a container's quota nor what Slurm grants without pinning. */
export function grantedCores(env = process.env, root = "", cores = availableParallelism()): number {
  const slurm = Number(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE);
  return Math.ceil(Math.min(cores, ...[slurm, ...quotas(root)].filter((limit) => limit > 0)));
}
