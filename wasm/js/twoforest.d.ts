/** A node's name is text: the number 7 is the node "7", and "007" is another. */
export type NodeName = string | number;

/** A weight is a strength: the walk takes an edge in proportion to it. */
export type Edge = readonly [u: NodeName, v: NodeName, weight?: number];

/** A square matrix, read as the same numbers in a file would be. Its states are numbered from 0, unless named. */
export interface Matrix {
  matrix: readonly ArrayLike<number>[];
  names?: readonly NodeName[];
}

/**
 * A file in any format that TwoForest reads, its bytes or its text; or edges; or a matrix.
 * A bare square array is a matrix if its rows are probabilities.
 */
export type Graph =
  Blob | Uint8Array | ArrayBuffer | string | Iterable<Edge> | Matrix | readonly (readonly number[])[];

export type Method =
  | "auto"
  | "exact"
  | "cut"
  | "deflated"
  | "ttf"
  | "ttf-naive"
  | "lewalk"
  | "forestmc"
  | "spantree"
  | "dynamicmc"
  | "refinedmc"
  | "approxkemeny";

/** Overrides what the reader would work out. A column is its name, or its position from "1". */
export interface ReadOptions {
  format?: string;
  encoding?: string;
  /** The file to read in an archive. */
  member?: string;
  sheet?: string;
  /** "comma", "semicolon", "tab", "pipe", "space", or one character. */
  separator?: string;
  header?: "yes" | "no" | "counts";
  /** Lines to pass over at the top of a table. */
  skip?: number;
  /** The characters that begin a comment, or "none". */
  comment?: string;
  decimal?: "point" | "comma";
  /** Leave out rows that lack a node or a weight, which are otherwise errors. */
  skip_incomplete?: boolean;
  source?: string;
  target?: string;
  weight?: string;
  /** A column or attribute whose reciprocal is the weight. For lines on a map, "geometry" measures them. */
  length?: string;
  /** Whether rows and columns, or a list's two columns, are different nodes even where their names agree. */
  two_mode?: "yes" | "no";
  /** Where lines on a map meet. */
  junctions?: "ends" | "vertices";
  /** Which ways of an OpenStreetMap file to use. The default is "drive". */
  streets?: "drive" | "walk" | "bike" | "all";
  unweighted?: boolean;
  /** Keep edges that join a node to itself. */
  loops?: boolean;
  /** Keep the directions, and use the largest strong component. */
  directed?: boolean;
  /** The rows are a Markov chain's probabilities or counts. A matrix whose rows sum to 1 needs no option. */
  chain?: boolean;
  /** The entries are a Markov chain's rates in continuous time. */
  rates?: boolean;
  /** Never take the file for a Markov chain. */
  undirected?: boolean;
  /** Entries, or arcs, run from the column to the row. */
  transpose?: boolean;
  /** What a negative weight becomes. Otherwise it is an error. */
  negative?: "drop" | "absolute";
  /** A pair listed k times, with no weights, has the weight k. */
  repeats?: "count";
  /** As `chain`, and the entries are numbers of steps that were seen. */
  counts?: boolean;
  /** The file lists states in order: one column, a row for each run, or an array. -1, NA or a gap breaks a run. */
  sequence?: boolean;
  /** In a table of sequences, the columns of the state, of whose it is, and of the order. */
  state?: string;
  subject?: string;
  time?: string;
  /** The order of a date such as 01/02/03. */
  dates?: "dmy" | "mdy" | "ymd";
  /** Count the step from each state to the one so many later. κ is then in units of so many steps. */
  lag?: number;
}

/** Another meaning that a file suggests, and that would change κ. */
export interface Alternative {
  why: string;
  /** Give these as `read` to have it read so. */
  read: ReadOptions;
  /** What they add, as the command takes it. */
  flags: string[];
  /** Given where that is cheap. */
  kemeny?: number;
  /** It is then a chain with no κ. */
  reducible?: boolean;
}

/** One way to read a table that can mean several things. */
export interface Reading {
  title: string;
  /** Give these as `read` to have it read so. */
  options: ReadOptions;
  /** The size of the graph that it gives, or 0 if that is not known. */
  nodes: number;
  edges: number;
  /** Only the first megabyte was counted. */
  partial?: boolean;
}

/** A note of the reader's, and the options that follow each piece of its advice. Give one of those as `read`. */
export interface Advice {
  note: string;
  remedies: ReadOptions[];
}

/** What every answer says beside its numbers. */
export interface Noted {
  /** What was assumed, merged or left out. Show them to the user. */
  notes: string[];
  /** Those of the notes that advise another reading, if there are any. */
  advice?: Advice[];
  /** Other meanings of the file, if there are any. Show them beside the answer. */
  alternatives?: Alternative[];
}

export interface Input {
  /** The file's name, for messages and as a hint at its format. A File has its own. */
  name?: string;
  read?: ReadOptions;
}

export interface Watching {
  /** On an abort the promise rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called up to 20 times a second. If it throws, the promise rejects with that. */
  onProgress?: (progress: Progress) => void;
}

export interface Sampling {
  /** The half-width of the interval to reach, as a share of the estimate. The default is 0.01. */
  error?: number;
  /** The chance that the interval holds κ. The default is 0.95. */
  confidence?: number;
  /** The number of samples to draw, whatever the error. */
  samples?: number;
  /** One seed gives one answer, on any number of workers. The default is 0. */
  seed?: number;
  /** The default is one for each core. */
  workers?: number;
}

export interface EstimateOptions extends Input, Watching, Sampling {
  /** The default, "auto", takes the cheapest of "exact", "cut" and "deflated". */
  method?: Method;
  /** Makes the interval a proof, for many more trees. */
  guarantee?: boolean;
  /** Seconds after which to give the estimate so far, marked `short`. */
  timeout?: number;
  /** The node that trees are rooted at. The default has the highest degree. */
  root?: string;
  /** The reference tree of "ttf". */
  reference?: "bfs" | "dfs" | "random";
}

export interface TrackOptions extends Input, Watching, Sampling {
  /**
   * The default, "auto", is "exact" where that is cheap, and else "balanced" or "deflated". With `samples`,
   * `estimator` or `redraw_below` it is "balanced".
   */
  method?: "auto" | "balanced" | "ism" | "bsm" | "exact" | "deflated";
  /** All trees are drawn anew when they are worth less than this share of them. The default is 0.5; 0 is never. */
  redraw_below?: number;
  /** The default is "cut". */
  estimator?: "cut" | "ttf";
  /** Lets updates add loops, which are otherwise skipped with a note. */
  loops?: boolean;
}

/** The constant of a graph's largest component. */
export interface Answer extends Noted {
  kemeny: number;
  /** The confidence interval. Both ends equal `kemeny` if that is exact. */
  low: number;
  /** Null while there are too few samples to bound it. */
  high: number | null;
  confidence: number;
  exact: boolean;
  /** The interval is wider than was asked for. */
  short: boolean;
  samples: number;
  /** Of the component. */
  nodes: number;
  edges: number;
  seed: number;
  /** Without the reading. */
  seconds: number;
}

export interface Result extends Answer {
  method: Exclude<Method, "auto">;
  /** The method has an error that the interval leaves out. */
  biased: boolean;
  /** Why "auto" chose the method. */
  reason?: string;
  /** How many slow modes were computed, and not sampled. */
  modes?: number;
  /** What was computed, unless that is an undirected graph. Some books and programs report a chain's κ + 1. */
  kind?: "chain" | "rates" | "directed";
  /** With `counts` or `sequence`: the interval for κ of the chain that made the data. */
  data_low?: number;
  data_high?: number;
}

export interface NodesOptions extends Input, Watching {
  /** List only so many. */
  top?: number;
  /** Use a factor, however long that takes. */
  exact?: boolean;
  /** Estimate from so many samples, even if a factor is cheap. */
  samples?: number;
  seed?: number;
}

export interface State {
  name: string;
  stationary: number;
  /** The mean time to reach it from a state drawn from the stationary law; null if too long for a number. */
  hitting: number | null;
  /** The 95% interval. Both ends equal `hitting` if that is exact. */
  low: number | null;
  high: number | null;
}

export interface Ranking extends Noted {
  kemeny: number;
  /** The least hitting time first. */
  top: State[];
  exact: boolean;
  samples: number;
}

/** The nodes by what their removal does, the greatest rise first. Where samples chose them, it has only those. */
export interface NodeRemovals extends Omit<Ranking, "top"> {
  /** `delta` is κ of the largest component that is left, less κ; `cut_off` counts the other nodes outside that. */
  top: (State & { delta: number; cut_off: number })[];
  nodes: number;
}

export interface AnswerOptions extends Input, Watching {
  /** Use a factor, however long that takes. */
  exact?: boolean;
  seed?: number;
}

/** κ, as `gauge` and `explain` find it. */
export interface Constant extends Noted {
  kemeny: number;
  /** The 95% interval. */
  low: number;
  high: number;
  exact: boolean;
  method: Exclude<Method, "auto">;
  seed: number;
  kind?: "chain" | "rates" | "directed";
  nodes: number;
  edges: number;
}

export interface Standing extends Constant {
  /** The least κ of any graph, or chain, of this size. */
  floor: number;
  /** κ of random graphs with the same degrees: their mean with its interval, and each. None if no arc can move. */
  rewired?: { kemeny: number; low: number; high: number; values: number[] };
}

export interface Link {
  u: string;
  v: string;
  weight: number;
}

export interface Bottleneck {
  /** Of κ, with its interval. */
  share: number;
  low: number;
  high: number;
  /** The number on the smaller side, which `side` lists. */
  nodes: number;
  /** The number across, which `across` lists. */
  edges: number;
  side: string[];
  across: Link[];
}

export interface Explanation extends Constant {
  /** The largest first, or empty. It is never null, and nor is `modes`. */
  bottlenecks: Bottleneck[] | null;
  /** The share of κ of them all. */
  together: number;
  /** The slow modes that have no narrow place, each with the nodes at its two extremes. */
  lengths: { share: number; ends: [string, string] }[];
  /** The share of κ of each slow mode. */
  modes: number[] | null;
}

export interface ClusterOptions extends AnswerOptions {
  /** By default the slow modes decide, and there may be none. */
  count?: number;
}

export interface Clustering extends Constant {
  /** The share of κ that lies between the clusters, with its interval. */
  share: number;
  share_low: number;
  share_high: number;
  /** The likeliest first. */
  clusters: { size: number; stationary: number; nodes: string[] }[];
  /** The mean time from each to each, right to within `times_error` of itself; null if too long for a number. */
  times: (number | null)[][];
  times_error: number;
}

export interface Sloped extends Link {
  /** The weight times the derivative of κ by it, and the half-width of its interval if it was sampled. */
  slope: number;
  slope_error?: number;
}

/** The arcs of a chain or a directed graph, from `u` to `v`. */
export interface Arcs extends Omit<Removals, "top" | "bridges"> {
  kind: "chain" | "rates" | "directed";
  /** `delta` is null where only the slope is known. */
  top: (Sloped & { delta: number | null; cut_off?: number })[];
  /** Those whose loss makes the chain reducible. */
  bridges: (Sloped & { cut_off: number })[];
}

export interface CentralEdge extends Sloped {
  /** The Kemeny centrality, which is finite and never negative, and its 95% interval. */
  centrality: number;
  low: number;
  high: number;
  /** The nodes on a bridge's smaller side. */
  cut_off?: number;
  /** κ without the edge, less κ with it. Null for a bridge, and where the edges were sampled. */
  delta?: number | null;
}

/** The edges by what their removal does, or by centrality alone if the graph's factor does not fit in memory. */
export interface Removals extends Omit<Centralities, "top"> {
  /** The greatest change first, whatever its sign. */
  top: Omit<CentralEdge, "low" | "high">[];
  /** Apart from the others, those that cut off most first. */
  bridges: Omit<CentralEdge, "low" | "high">[];
  /** The number of edges whose removal lowers κ, and of bridges. */
  lowering: number;
  bridging: number;
}

export interface Centralities extends Noted {
  kemeny: number;
  nodes: number;
  edges: number;
  /** The most central first, bridges included. */
  top: CentralEdge[];
  exact: boolean;
  samples: number;
}

export interface SuggestOptions extends AnswerOptions {
  /** How many to find. The default is 1. */
  edges?: number;
  /** Of each. The default is 1. */
  weight?: number;
  /** The only pairs to choose from. */
  candidates?: readonly (readonly [NodeName, NodeName])[];
  /** The greatest distance between the ends, in metres for longitudes and latitudes. It needs a file with coordinates. */
  within?: number;
}

export interface Suggestions extends Noted {
  /** In the order chosen. Each `delta` is the exact change in κ once those before it are added. */
  top: (Link & { delta: number; distance?: number })[];
  /** Whether κ before any of them is given. */
  known: boolean;
  kemeny?: number;
}

/** What a new weight for one edge or arc would do. */
export interface Change extends Noted {
  delta: number;
  /** Whether `before` and `after` are given, as they are where κ itself is cheap. */
  known: boolean;
  before?: number;
  after?: number;
  /** The largest component becomes smaller. */
  bridge: boolean;
  nodes: number;
  nodes_after: number;
}

export interface Step extends Answer {
  method: Exclude<TrackOptions["method"], "auto" | undefined>;
  /** The number of updates made. */
  step: number;
  /** How many unweighted trees the stored ones are worth. */
  effective_samples: number;
  /** The exact change in κ that the update made, if that is known. */
  delta?: number;
  /** Why this step started over, if it did. */
  restart?: string;
}

export interface Progress {
  /** Such as "reading" or "sampling". */
  phase: string;
  /** Of the phase, from 0 to 1; negative if unknown. */
  fraction: number;
  /** In the phase; negative or missing if unknown. */
  seconds_left?: number;
  /** The estimate so far, once its `samples` is above 0. */
  result?: Result;
}

export interface UpdateOptions extends Watching {
  /** How much weight to add or take away. Without it, an edge of weight 1 is made, or the whole edge removed. */
  weight?: number;
}

/** Follows the constant as edges come and go. An update that rejects has changed nothing. */
export interface Tracker {
  /** The latest step. */
  readonly current: Step;
  /** The nodes may be new. */
  add(u: NodeName, v: NodeName, options?: UpdateOptions): Promise<Step>;
  remove(u: NodeName, v: NodeName, options?: UpdateOptions): Promise<Step>;
  /** Ends the workers, which frees the stored trees. */
  close(): void;
}

export interface CompareOptions extends Input, Watching {
  /** The default is all. */
  methods?: Exclude<Method, "auto">[];
  /** Seconds for one run of one method. The default is 1. */
  budget?: number;
  /** The number of runs of each method, and the seed of the first. */
  seeds?: number;
  seed?: number;
  /** The relative error to time the methods to. The default is 0.01. */
  target?: number;
  /** The default is 1. */
  workers?: number;
  /** The constant, if you know it. Otherwise it is computed first. */
  truth?: number;
}

/** A race of the methods. It has all the fields of `kemeny compare --json`. */
export interface Race extends Noted {
  truth: { kemeny: number; source: string; error: number };
  methods: {
    method: Exclude<Method, "auto">;
    exact: boolean;
    biased: boolean;
    /** The seconds that it took to reach the target, if it did. */
    reached?: number;
    /** The relative error against time, as the root mean square over the seeds. */
    curve: { seconds: number; error: number }[];
    runs: { seed: number; kemeny: number; samples: number; seconds: number }[];
    notes: string[];
  }[];
}

export interface TimelineOptions extends Watching, Pick<EstimateOptions, "method" | "error" | "seed"> {
  name?: string;
  read?: ReadOptions & { time_unit?: string };
  /** The length of a window, and the time from one's start to the next, in seconds. By default they are equal. */
  window: number;
  step?: number;
  /** Weighs each pair by its number of contacts in the window. */
  weighted?: boolean;
}

export interface Timeline extends Noted {
  /** One for each window. A window in which nobody met is a gap, and its values are null. */
  points: {
    start: number;
    end: number;
    gap: boolean;
    kemeny: number | null;
    low: number | null;
    high: number | null;
    kemeny_per_node: number | null;
    nodes: number;
    edges: number;
  }[];
  /** The times are seconds since 1970, in UTC. */
  dates: boolean;
}

/** The options of a question, less those for reading. */
type Asking<Options> = Omit<Options, keyof Input>;

/**
 * A graph or a chain that has been read once. Each method is the function of that name, less the graph. They share
 * what they find, and no answer depends on the order of asking. An abort ends only its own question.
 */
export interface Study extends Readonly<Required<Omit<Noted, "alternatives">>> {
  readonly alternatives?: Alternative[];
  estimate(options?: Asking<EstimateOptions>): Promise<Result>;
  nodes(options: Asking<NodesOptions> & { by: "removal" }): Promise<NodeRemovals>;
  nodes(options?: Asking<NodesOptions>): Promise<Ranking>;
  clusters(options?: Asking<ClusterOptions>): Promise<Clustering>;
  gauge(options?: Asking<AnswerOptions>): Promise<Standing>;
  explain(options?: Asking<AnswerOptions>): Promise<Explanation>;
  edges(options: Asking<NodesOptions> & { by: "delta" }): Promise<Removals>;
  edges(options: Asking<NodesOptions> & { by: "slope" }): Promise<Centralities | Arcs>;
  edges(options?: Asking<NodesOptions> & { by?: "centrality" }): Promise<Centralities>;
  suggest(options?: Asking<SuggestOptions>): Promise<Suggestions>;
  passage(from: NodeSet, to: NodeSet, options?: Watching & { exact?: boolean }): Promise<Passage>;
  timesTo(to: NodeSet, options?: Asking<AnswerOptions>): Promise<Arrivals>;
  passages(options?: Watching): Promise<Passages>;
  absorption(options?: Asking<AnswerOptions>): Promise<Absorption>;
  whatIfAll(edits: readonly Edit[], options?: Watching): Promise<Change>;
  whatIf(from: NodeName, to: NodeName, weight: number, options?: Watching): Promise<Change>;
  compare(options?: Asking<CompareOptions>): Promise<Race>;
  /** Closes any earlier tracker of this study, even if it fails. Updates change only the tracker's own copy of the graph. */
  track(options?: Asking<TrackOptions>): Promise<Tracker>;
  /** Ends the workers, which frees their memory. An idle study does not keep Node running. */
  close(): void;
}

export interface Passage extends Noted {
  time: number;
}

/** One node, or several. */
export type NodeSet = NodeName | readonly NodeName[];

/** A time is null if the walk may never arrive, or if it is too long for a number. */
export interface Arrivals extends Noted {
  times: { name: string; time: number | null }[];
}

export interface Passages extends Noted {
  names: string[];
  /** By start, and then by target. */
  matrix: (number | null)[][];
}

export interface Absorption extends Noted {
  /** The closed classes. An absorbing state is one by itself. */
  ends: string[][];
  /** From each other state: the mean time to any end, and the chance of each. */
  times: { name: string; time: number; chances: number[] }[];
  /** κ of the largest set of those states that all reach each other, with their chances of staying kept. */
  live?: Omit<Constant, keyof Noted>;
}

/** A new weight for an edge or an arc (0 removes it), weight to add or to take, or a node to remove. */
export type Edit =
  | ({ u: NodeName; v: NodeName } & ({ set: number } | { add: number } | { take: number }))
  | { removeNode: NodeName };

/** The engine's refusal or failure. A wrong kind of argument is a TypeError or a RangeError instead. */
export declare class TwoForestError extends Error {
  private constructor();
  /** Bad input; a timeout before any estimate; a dead worker; a closed tracker or study; or a bug. */
  readonly code: "refused" | "stopped" | "crashed" | "closed" | "fault";
  /** The line of the file that is at fault. */
  readonly line?: number;
  /** The field of `read` that would settle it. */
  readonly option?: string;
  /** The options that follow each piece of advice in the message. Give one of them as `read`. */
  readonly remedies?: ReadOptions[];
  /** The ways to read a table that was refused as ambiguous, the likeliest first. */
  readonly readings?: Reading[];
}

/** Reads a graph or a chain, for any number of questions. */
export declare function open(graph: Graph, options?: Input & Watching): Promise<Study>;

/** Computes the Kemeny constant of the graph's largest component, on workers that end with it. */
export declare function estimate(graph: Graph, options?: EstimateOptions): Promise<Result>;

/** Gives each node's or state's stationary probability and hitting time, and may rank them by their removal. */
export declare function nodes(graph: Graph, options: NodesOptions & { by: "removal" }): Promise<NodeRemovals>;
export declare function nodes(graph: Graph, options?: NodesOptions): Promise<Ranking>;

/** Sets the constant beside its floor, and beside that of rewired graphs. */
export declare function gauge(graph: Graph, options?: AnswerOptions): Promise<Standing>;

/** Finds the bottlenecks that the constant comes from. */
export declare function explain(graph: Graph, options?: AnswerOptions): Promise<Explanation>;

/** Finds parts that keep as much of the constant between them as a heuristic search can. */
export declare function clusters(graph: Graph, options?: ClusterOptions): Promise<Clustering>;

/**
 * Ranks the edges by the change in κ without each, by their slope, or else by their Kemeny centrality.
 * Arcs have no centrality, and are ranked by the change unless told otherwise: the answer is then `Arcs`.
 */
export declare function edges(graph: Graph, options: NodesOptions & { by: "delta" }): Promise<Removals>;
export declare function edges(
  graph: Graph,
  options: NodesOptions & { by: "slope" },
): Promise<Centralities | Arcs>;
export declare function edges(
  graph: Graph,
  options?: NodesOptions & { by?: "centrality" },
): Promise<Centralities>;

/** Finds new edges or arcs that lower the constant, by a heuristic search. */
export declare function suggest(graph: Graph, options?: SuggestOptions): Promise<Suggestions>;

/** Gives the mean time that a walk from some nodes, by their stationary probabilities, takes to reach any of some others. */
export declare function passage(
  graph: Graph,
  from: NodeSet,
  to: NodeSet,
  options?: Input & Watching & { exact?: boolean },
): Promise<Passage>;

/** Gives the mean time from every node to any of some targets. */
export declare function timesTo(graph: Graph, to: NodeSet, options?: AnswerOptions): Promise<Arrivals>;

/** Gives the mean time from each node to each, for up to 2,000 nodes. */
export declare function passages(graph: Graph, options?: Input & Watching): Promise<Passages>;

/** Tells how long a chain with an absorbing state or a closed class takes to end, and where. */
export declare function absorption(graph: Graph, options?: AnswerOptions): Promise<Absorption>;

/** Previews several edits as one. Each sees those before it. */
export declare function whatIfAll(
  graph: Graph,
  edits: readonly Edit[],
  options?: Input & Watching,
): Promise<Change>;

/**
 * Previews a new weight, in the input's own units, for one edge or arc. 0 removes it.
 * A chain's row is then scaled to 1 again, unless it holds rates.
 */
export declare function whatIf(
  graph: Graph,
  from: NodeName,
  to: NodeName,
  weight: number,
  options?: Input & Watching,
): Promise<Change>;

/** Starts a tracker, at the cost of one estimate. */
export declare function track(graph: Graph, options?: TrackOptions): Promise<Tracker>;

/** Races the methods on an undirected graph, and measures error against time. */
export declare function compare(graph: Graph, options?: CompareOptions): Promise<Race>;

/** Follows the constant of a window that slides over a file of timed contacts. */
export declare function timeline(
  contacts: Blob | Uint8Array | ArrayBuffer | string,
  options: TimelineOptions,
): Promise<Timeline>;

/** Gives a standard graph as a file's text. `kemeny generate --help` lists the kinds and their numbers. */
export declare function generate(
  kind: string,
  numbers?: readonly number[],
  options?: Watching & { seed?: number; format?: "edges" | "csv" | "graphml" | "gexf" },
): Promise<string>;

/**
 * Names the folder that has this package's workers and .wasm files, on the page's origin. It is for
 * a bundler that does not follow `new URL(…, import.meta.url)`.
 */
export declare function configure(options: { assets: string | URL }): void;
