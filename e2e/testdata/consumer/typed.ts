import { estimate, explain, open, passage, type Result, suggest, TwoForestError, track } from "twoforest";

const result: Result = await estimate([["a", 2, 0.5]], { method: "cut", read: { unweighted: true } });
const tracker = await track("a b", { method: "exact", onProgress: (progress) => progress.fraction });
const step = await tracker.add("a", "c", { weight: 2, signal: AbortSignal.timeout(1000) });
const { time } = await passage({ matrix: [[1]] }, 0, 0, { read: { chain: true } });
const { bottlenecks } = await explain("a b");
const { top } = await suggest("a b", { edges: 2, candidates: [["a", 3]] });
const study = await open("a b");
const { bridges } = await study.edges({ by: "delta" });
export const numbers: number[] = [
  bridges[0].centrality,
  top[0].delta,
  bottlenecks?.[0].share ?? 0,
  time,
  result.kemeny,
  step.effective_samples,
];
export const line = (error: unknown) => error instanceof TwoForestError && error.line;

// @ts-expect-error There is no such method.
await estimate("a b", { method: "guess" });
// @ts-expect-error A study has been read already.
await study.estimate({ read: { loops: true } });
