// What a programmer relies on, the same in Node and in a page. The values are closed forms.
const cycle = (n) => Array.from({ length: n }, (_, i) => [i, (i + 1) % n]);
const clique = (n) => cycle(n).flatMap(([u]) => Array.from({ length: u }, (_, v) => [u, v]));
const failure = (promise) => promise.then(() => new Error("no error")).catch((error) => error);

export async function check(api) {
  const { estimate, explain, gauge, nodes, passage, suggest, track, whatIf, TwoForestError } = api;
  let passed = 0;
  function expect(what, holds, got) {
    if (!holds) throw new Error(`${what}: got ${got instanceof Error ? got : JSON.stringify(got)}`);
    passed++;
  }
  const near = (what, got, want, tolerance = 1e-10) =>
    expect(what, Math.abs(got.kemeny - want) <= tolerance * want, got);

  const triangle = "source,target,weight\na,b,2\na,c,3\nb,c,4\n";
  near("text", await estimate(triangle), 35 / 26);
  near("bytes", await estimate(new TextEncoder().encode(triangle), { read: { unweighted: true } }), 4 / 3);
  const xml = '<graphml><graph><edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>';
  near("a file for the full build", await estimate(new File([xml], "path.graphml")), 1.5);
  const awkward = ['#"x",\n', " 7", 7];
  const edges = [
    [awkward[0], awkward[1], 2],
    [awkward[0], awkward[2], 3],
    [awkward[1], awkward[2], 4],
  ];
  near("edges with awkward names", await estimate(edges), 35 / 26);

  // Two states that swap with the chances a and b have κ = 1/(a + b).
  const weather = {
    matrix: [
      [0.7, 0.3],
      [0.1, 0.9],
    ],
    names: ["dry", "wet"],
  };
  const chain = await estimate(weather);
  near("a matrix", chain, 2.5);
  expect("its kind", chain.kind === "chain", chain);
  near("a bare matrix", await estimate(weather.matrix), 2.5);
  const counts = ",wet,dry\nwet,180,20\ndry,30,120";
  const [other] = (await estimate(counts)).alternatives;
  near("another meaning", other, 1 / 0.3);
  near("following it", await estimate(counts, { read: other.read }), 1 / 0.3);
  const seen = await estimate("[0, 0, 1, 1, 1, 1, 0]", { read: { sequence: true } });
  near("a sequence", seen, 1 / 0.75);
  expect("the data's interval", seen.data_low < seen.kemeny && seen.kemeny < seen.data_high, seen);
  near("rates as text", await estimate("-3 3\n5 -5"), 1 / 8);
  near("a matrix as a graph", await estimate(weather, { read: { undirected: true } }), 1 / 2);
  near("directions", await estimate(cycle(9), { read: { directed: true } }), 4);
  const solved = await estimate(cycle(9), { read: { directed: true }, method: "approxkemeny", workers: 2 });
  near("a chain on workers", solved, 4, 0.03);
  near("a passage", { kemeny: (await passage(weather, "wet", "dry")).time }, 10);
  near("a passage on a graph", { kemeny: (await passage(cycle(9), 0, 2)).time }, 2 * 7);
  near("the stationary law", { kemeny: (await nodes(weather, { top: 1 })).top[0].stationary }, 0.75);
  near("a new weight", { kemeny: (await whatIf(weather, "dry", "wet", 0.7)).after }, 1 / 0.6);
  near("rewired cycles", (await gauge(cycle(9))).rewired, 80 / 6);
  const [paw, bowTie] = ["0 1\n0 2\n1 2\n2 3", "a b\nb c\nc a\nc d\nd e\ne f\nf d"];
  near("a centrality", { kemeny: (await api.edges(paw)).top.find((e) => e.cut_off).centrality }, 57 / 56);
  const { bottlenecks } = await explain(bowTie);
  expect("a bottleneck", bottlenecks.length === 1 && bottlenecks[0].side.join("") === "abc", bottlenecks);
  const closed = await suggest(cycle(9).slice(1), { candidates: [[0, 1]] });
  near("a path closed to a ring", { kemeny: closed.kemeny + closed.top[0].delta }, 80 / 6);
  near("a ring closed", { kemeny: (await whatIf(cycle(9).slice(1), 0, 1, 1)).after }, 80 / 6);
  near("a ring opened", { kemeny: (await api.edges(cycle(9))).top[0].delta }, 129 / 6 - 80 / 6);

  const three = ",a,b,c\na,.6,.3,.1\nb,.2,.3,.5\nc,.4,.1,.5\n";
  const value = (what, got, want) => near(what, { kemeny: got }, want);
  const ab = (await api.edges(three)).top.find((arc) => arc.u + arc.v === "ab");
  value("an arc's change", ab.delta, 438 / 493);
  value("an arc's slope", -ab.slope, 219 / 578);
  value("from a set", (await passage(three, ["b", "c"], "a")).time, 56 / 19);
  value("from every start", (await api.timesTo(three, ["b", "c"])).times[0].time, 5 / 2);
  value("the whole matrix", (await api.passages(three)).matrix[0][2], 50 / 11);
  value("clusters", (await api.clusters(three, { count: 2 })).share, 21 / 38);
  value("a ring less a node", (await nodes(cycle(9), { by: "removal" })).top[0].delta, 99 / 6 - 80 / 6);
  const edits = [{ removeNode: 8 }, { u: 0, v: 7, add: 1 }];
  value("edits together", (await api.whatIfAll(cycle(9), edits)).after, 63 / 6);
  const ruin = await api.absorption("1 0 0 0\n.5 0 .5 0\n0 .5 0 .5\n0 0 0 1");
  value("the gambler's ruin", ruin.times[0].chances[1] * ruin.times[0].time, 2 / 3);
  const followed = await track(three);
  near("a chain's tracker", await followed.remove("a", "b"), 94 / 29);
  followed.close();

  const study = await api.open(`${paw}\n3 3`);
  const removals = await study.edges({ by: "delta" });
  near("the paw without an edge is a star", { kemeny: removals.kemeny + removals.top.at(-1).delta }, 5 / 2);
  expect("its bridge", removals.bridges[0].v === "3" && removals.bridges[0].delta === null, removals);
  const together = await Promise.all([study.estimate(), study.nodes(), study.explain(), study.gauge()]);
  for (const answer of together) near("one study", answer, 61 / 24);
  near("a study's passage", { kemeny: (await study.passage(2, 3)).time }, 7);
  const [older, newer] = await Promise.all([study.track(), study.track()]);
  near("a study's tracker", await newer.remove(0, 1), 5 / 2);
  expect("one tracker at a time", (await failure(older.add(0, 3))).code === "closed", older);
  newer.close();
  near("a study outlives its tracker", { kemeny: (await study.whatIf(0, 1, 0)).after }, 5 / 2);
  const race = await study.compare({ methods: ["exact"], budget: 0.5, seeds: 1 });
  near("a race", race.truth, 61 / 24);
  const looped = await estimate(`${paw}\n3 3`, { read: study.advice[0].remedies[0] });
  expect("a note's remedy", looped.edges === 5, looped);
  study.close();
  expect("a closed study", (await failure(study.estimate())).code === "closed", study);

  const trapped = await failure(estimate("1 0 0\n0 .5 .5\n.5 .25 .25", { read: { chain: true } }));
  const live = await estimate("1 0 0\n0 .5 .5\n.5 .25 .25", { read: trapped.remedies[0] });
  expect("an error's remedy", live.kind === "directed" && live.nodes === 2, live);
  near("a generated graph", await estimate(await api.generate("cycle", [9])), 80 / 6);
  const { points } = await api.timeline("time,from,to\n0,a,b\n1,b,c\n25,a,b", { window: 10 });
  expect("a timeline", points.map((point) => point.kemeny).join() === "1.5,,0.5", points);
  const untracked = await failure(track(weather, { method: "ism" }));
  expect("no trees of a chain", untracked.message.includes("only an undirected graph"), untracked);
  const ragged = await failure(estimate({ matrix: [[1, 0], [1]] }));
  expect("a bad matrix", ragged instanceof TypeError && ragged.message.includes("Row 1"), ragged);

  const reports = [];
  const settings = { method: "ttf", seed: 3, error: 0.02 };
  const sampled = await estimate(cycle(40), { ...settings, workers: 2, onProgress: (p) => reports.push(p) });
  near("sampling", sampled, (40 * 40 - 1) / 6, 0.04);
  expect("progress", reports.at(-1).result.samples > 0, reports.at(-1));
  near("one seed, one answer", await estimate(cycle(40), { ...settings, workers: 1 }), sampled.kemeny, 0);

  const endless = { method: "ttf", error: 1e-6 };
  const stop = new AbortController();
  const onProgress = (progress) => progress.result?.samples > 0 && stop.abort();
  const aborted = await failure(estimate(clique(30), { ...endless, signal: stop.signal, onProgress }));
  expect("an abort", aborted.name === "AbortError", aborted);
  const timed = await estimate(clique(30), { ...endless, timeout: 5 });
  expect("a timeout", timed.short && timed.samples > 0, timed);

  const bad = await failure(estimate("a b 1\nb c -3\n"));
  expect("a bad file", bad instanceof TwoForestError && bad instanceof Error && bad.line === 2, bad);
  const misspelt = await failure(estimate(triangle, { eror: 0.1 }));
  expect("a misspelt option", misspelt.message.includes("eror"), misspelt);
  const notANumber = await failure(estimate(triangle, { error: Number.NaN }));
  expect("NaN", notANumber instanceof RangeError, notANumber);
  const notAnEdge = await failure(estimate([["a", "b"], ["c"]]));
  expect("a bad edge", notAnEdge instanceof TypeError && notAnEdge.message.includes("Edge 1"), notAnEdge);

  for (const [method, tolerance] of Object.entries({ exact: 1e-9, balanced: 0.03 })) {
    const tracker = await track(cycle(12), { method, workers: 2 });
    near("step 0", tracker.current, (12 * 12 - 1) / 6, tolerance);
    const refused = await failure(tracker.remove(0, 5));
    expect("a refused update", refused instanceof TwoForestError && tracker.current.step === 0, refused);
    const [path, , ring] = await Promise.all([
      tracker.remove(0, 11),
      tracker.add(11, "x"),
      tracker.add("x", 0),
    ]);
    near("a path", path, (2 * 12 * 12 - 4 * 12 + 3) / 6, tolerance);
    near("a longer ring", ring, (13 * 13 - 1) / 6, tolerance);
    // The other is left open: an idle tracker must not keep Node running.
    if (method === "exact") tracker.close();
  }
  return passed;
}
