import { concat, cut, DataFrame, qcut, to_datetime, to_numeric, to_timedelta } from "../../src/index.js";

// Each case is a pandas expression, the same in geonote, and any scenes in which the two differ on purpose.

const each = (items, make) => items.flatMap(make);
const py = (value) =>
  JSON.stringify(value).replace(/true/g, "True").replace(/false/g, "False").replace(/null/g, "None");
const keywords = (options) => `**${py(options)}`;

/** A method that has the same name and arguments on both sides. A trailing object holds the keywords. */
function call(target, pick, method, args) {
  const texts = args.map((arg, i) =>
    i === args.length - 1 && arg?.constructor === Object ? keywords(arg) : py(arg),
  );
  return [`${target}.${method}(${texts.join(", ")})`, (a) => pick(a)[method](...args)];
}
const frame = (method, ...args) => call("a", (a) => a, method, args);
const numbers = (method, ...args) => call('a[["i", "n", "x"]]', (a) => a.select("i", "n", "x"), method, args);
const series = (name, method, ...args) => call(`a.${name}`, (a) => a.get(name), method, args);
const text = (method, ...args) => call("a.s.str", (a) => a.get("s").str, method, args);
const time = (method, ...args) => call("a.t.dt", (a) => a.get("t").dt, method, args);
const grouped = (name, method, ...args) =>
  call(`a.groupby("k")["${name}"]`, (a) => a.groupby("k").get(name), method, args);

const REDUCTIONS = [
  "sum",
  "prod",
  "mean",
  "median",
  "min",
  "max",
  "std",
  "var",
  "count",
  "nunique",
  "idxmin",
  "idxmax",
];
const WINDOWS = ["cumsum", "cummax", "cummin", "shift", "diff", "ffill", "bfill", "rank", "pct_change"];

const rows = [
  ...each([3, 0, -2, 100], (n) => [frame("head", n), frame("tail", n)]),
  ["a.shape", (a) => a.shape],
  ["a.iloc[[0, -1, 0]]", (a) => a.iloc([0, -1, 0])],
  ["a.iloc[-2:1:-3, 1:4]", (a) => a.iloc({ start: -2, stop: 1, step: -3 }, { start: 1, stop: 4 })],
  ["a.loc[a.index[0], 'y']", (a) => a.loc(a.index.iloc(0), "y")],
  ["a.loc[a.i > 0, ['x', 'k']]", (a) => a.loc(a.get("i").gt(0), ["x", "k"])],
  ["a.set_index('k').loc[['b', 'a']]", (a) => a.set_index("k").loc(["b", "a"])],
  ["a.dropna().set_index(['k', 'g']).loc['a']", (a) => a.dropna().set_index(["k", "g"]).loc("a")],
  ["a.sort_index(kind='stable').loc[3:20]", (a) => a.sort_index().loc({ start: 3, stop: 20 })],
  [
    "a[(a.x > 0) & ~a.b | (a.k == 'a')]",
    (a) => a.filter(a.get("x").gt(0).and(a.get("b").not()).or(a.get("k").eq("a"))),
  ],
  ["a[a.y > 5]", (a) => a.filter((row) => row.y > 5)],
  [
    "a.assign(z=b.y, c=1, i=a.i * a.y)",
    (a, b) => a.assign({ z: b.get("y"), c: 1, i: (row) => row.i * row.y }),
    ["empty"],
  ],
  ["a.drop(index=a.index[0], columns='x')", (a) => a.drop({ index: a.index.iloc(0), columns: "x" })],
  frame("rename", { columns: { x: "y", y: "x" } }),
  frame("reindex", [5, 1, 1000]),
  frame("set_index", ["k", "g"], { drop: false }),
  frame("set_index", "g", { append: true }),
  frame("reset_index"),
  [
    "a.set_index(['k', 'g']).reset_index(level='g')",
    (a) => a.set_index(["k", "g"]).reset_index({ level: "g" }),
  ],
  ["a.set_index(['k', 'y']).sort_index(level=1)", (a) => a.set_index(["k", "y"]).sort_index({ level: 1 })],
  ...each(["k", "x", "s", "t", "b"], (by) => [
    [
      `a.sort_values("${by}", kind="stable", ascending=False)`,
      (a) => a.sort_values(by, { ascending: false }),
    ],
  ]),
  frame("sort_values", ["k", "n", "y"], {
    ascending: [true, false, true],
    na_position: "first",
    ignore_index: true,
  }),
  ...each(["first", "last", "all"], (keep) => [
    series("i", "nlargest", 4, { keep }),
    frame("nsmallest", 5, "i", { keep }),
  ]),
  frame("nlargest", 6, ["g", "y"]),
  ...each(["first", "last", false], (keep) => [
    frame("drop_duplicates", { subset: ["k", "n"], keep }),
    series("s", "duplicated", { keep }),
  ]),
  ...[{}, { subset: ["x", "n"], how: "all" }, { thresh: 8 }, { axis: 1 }].map((options) =>
    frame("dropna", options),
  ),
  ["a.fillna({'x': 0, 'k': 'none', 'n': 0.5})", (a) => a.fillna({ x: 0, k: "none", n: 0.5 })],
  ["a.isna().sum()", (a) => a.isna().sum()],
  numbers("replace", [0, 1], -1),
  numbers("round", 1),
  numbers("isin", [1, 2]),
];

const values = [
  ...each(["add", "sub", "mul", "div", "floordiv", "mod", "rsub", "rdiv"], (op) => [
    [`a.i.${op}(a.n.astype(float))`, (a) => a.get("i")[op](a.get("n"))],
    [`a.x.${op}(b.y)`, (a, b) => a.get("x")[op](b.get("y"))],
    series("x", op, -2.5),
  ]),
  ["a.x.add(b.x, fill_value=0)", (a, b) => a.get("x").add(b.get("x"), { fill_value: 0 })],
  series("i", "pow", 3),
  ["a.k + '-' + a.s", (a) => a.get("k").add("-").add(a.get("s"))],
  ...each(["eq", "ne", "lt", "le", "gt", "ge"], (op) => [
    series("n", op, 2),
    series("k", op, "b"),
    series("t", op, "2020-06-01"),
    [`a.i.${op}(b.i)`, (a, b) => a.get("i")[op](b.get("i"))],
  ]),
  series("i", "between", -2, 3, { inclusive: "left" }),
  series("k", "isin", ["a", "é"]),
  series("x", "abs"),
  series("x", "round", -1),
  ["(a.i / 2).round()", (a) => a.get("i").div(2).round()],
  ...each([...REDUCTIONS, ...WINDOWS, "sem", "describe", "mode", "unique"], (how) => [
    series("x", how),
    series("n", how),
  ]),
  ...each(["min", "max", "nunique", "unique", "mode"], (how) => [series("k", how), series("t", how)]),
  ...each(["sum", "mean", "any", "all", "cumsum"], (how) => [series("b", how)]),
  series("x", "quantile", [0.1, 0.5, 1]),
  series("n", "shift", -2, { fill_value: 9 }),
  series("x", "ffill", { limit: 1 }),
  series("t", "diff"),
  ...["min", "max", "first", "dense"].map((method) =>
    series("n", "rank", { method, ascending: false, pct: true }),
  ),
  ...[{}, { normalize: true, dropna: false }, { ascending: true }, { sort: false }].map((options) =>
    series("k", "value_counts", options),
  ),
  frame("value_counts", ["k", "g"]),
  ["a.k.map({'a': 1, 'b': 2})", (a) => a.get("k").map({ a: 1, b: 2 })],
  ["a.g.map(b.groupby('g').y.sum())", (a, b) => a.get("g").map(b.groupby("g").get("y").sum())],
  ["a.y.apply(lambda v: v * 2)", (a) => a.get("y").apply((v) => v * 2)],
  ["a.x.where(a.b, a.y)", (a) => a.get("x").where(a.get("b"), a.get("y"))],
  ["a.k.mask(a.b, 'z')", (a) => a.get("k").mask(a.get("b"), "z")],
  ["a.x.fillna(a.y)", (a) => a.get("x").fillna(a.get("y"))],
  ["a.x.dropna().astype(int)", (a) => a.get("x").dropna().astype("integer")],
  ["a.i.astype(str).str.zfill(4)", (a) => a.get("i").astype("string").str.zfill(4)],
  ["pd.to_numeric(a.s, errors='coerce')", (a) => to_numeric(a.get("s"), { errors: "coerce" })],
  ["a.x.corr(a.y)", (a) => a.get("x").corr(a.get("y"))],
  numbers("corr", { method: "spearman" }),
  numbers("describe"),
  numbers("mul", 2.5),
  ["a[['i', 'x']].describe().T", (a) => a.select("i", "x").describe().transpose()],
  ["a[['i', 'x']].div(a.y, axis=0)", (a) => a.select("i", "x").div(a.get("y"), { axis: 0 })],
  ["a[['i', 'x']] - a[['i', 'x']].mean()", (a) => a.select("i", "x").sub(a.select("i", "x").mean())],
  ["a[['i', 'x']] + b[['x', 'y']]", (a, b) => a.select("i", "x").add(b.select("x", "y"))],
  ["a[['k', 's']].describe()", (a) => a.select("k", "s").describe()],
  ...each(REDUCTIONS, (how) => [numbers(how), numbers(how, { axis: 1 })]),
  frame("mean", { numeric_only: true }),
  ["a.apply(lambda r: r.i + r.y, axis=1)", (a) => a.apply((row) => row.i + row.y, { axis: 1 }), ["empty"]],
  ["pd.cut(a.x, 4, labels=False)", (a) => cut(a.get("x"), 4, { labels: false })],
  ["pd.cut(a.y, 3).astype(str)", (a) => cut(a.get("y"), 3)],
  [
    "pd.cut(a.i, [-5, 0, 5], right=False, labels=['lo', 'hi'])",
    (a) => cut(a.get("i"), [-5, 0, 5], { right: false, labels: ["lo", "hi"] }),
  ],
  [
    "pd.cut(a.i, [-10, 0, 5, 99, 100], include_lowest=True, labels=list('zyxw')).value_counts(sort=False)",
    (a) =>
      cut(a.get("i"), [-10, 0, 5, 99, 100], { include_lowest: true, labels: [..."zyxw"] }).value_counts({
        sort: false,
      }),
  ],
  ...[3, 4, 7].map((q) => [
    `pd.qcut(a.y, ${q}, labels=False)`,
    (a) => qcut(a.get("y"), q, { labels: false }),
    ["empty"],
  ]),
];

const textAndTimes = [
  ...["len", "lower", "upper", "title", "capitalize", "strip", "split", "isdigit"].map((method) =>
    text(method),
  ),
  text("rstrip", "ec "),
  text("zfill", 6),
  text("pad", 8, { side: "both", fillchar: "*" }),
  text("slice", 1, -1),
  text("get", -1),
  text("contains", "^b|M", { case: false }),
  text("startswith", "a"),
  text("fullmatch", "-?\\d+"),
  text("count", "e"),
  text("replace", ",", "$&"),
  text("replace", "(\\d)(\\d)", "\\2\\1", { regex: true }),
  text("split", ",", { n: 2, expand: true }),
  text("extract", "(?P<first>[a-z])([a-z]+)"),
  ["a.s.str.split(',').str[1]", (a) => a.get("s").str.split(",").str.get(1)],
  ["a.s.str.split(',').explode()", (a) => a.get("s").str.split(",").explode()],
  ...["year", "quarter", "month", "day", "hour", "minute", "second", "dayofweek", "dayofyear", "date"].map(
    (part) => [`a.t.dt.${part}`, (a) => a.get("t").dt[part]],
  ),
  ...["day_name", "month_name", "normalize", "isocalendar"].map((method) => time(method)),
  ...each(["floor", "ceil", "round"], (method) => [time(method, "15min")]),
  time("strftime", "%a %-d %b %y, %I:%M:%S %p, day %j of %G-W%V %%"),
  [
    "a.t.dt.tz_localize('UTC').dt.tz_convert('America/St_Johns').dt.strftime('%F %T%z')",
    (a) => a.get("t").dt.tz_localize("UTC").dt.tz_convert("America/St_Johns").dt.strftime("%F %T%z"),
  ],
  [
    "a.t.dt.tz_localize('Europe/Dublin').dt.floor('D')",
    (a) => a.get("t").dt.tz_localize("Europe/Dublin").dt.floor("D"),
  ],
  ["(a.t - a.t.max()).dt.days", (a) => a.get("t").sub(a.get("t").max()).dt.days],
  ["a.t + pd.to_timedelta(a.i, unit='h')", (a) => a.get("t").add(to_timedelta(a.get("i"), { unit: "h" }))],
  ["pd.to_datetime(a.i * 10**8, unit='s')", (a) => to_datetime(a.get("i").mul(1e8), { unit: "s" })],
  ...["%d/%m/%y %H:%M", "%Y%m%d%H%M", "%B %d, %Y %I%p", "%Y-%j"].map((format) => [
    `pd.to_datetime(a.t.dt.strftime("${format}"), format="${format}")`,
    (a) => to_datetime(a.get("t").dt.strftime(format), { format }),
  ]),
];

const groups = [
  ...each(
    [...REDUCTIONS, ...WINDOWS, "first", "last", "size", "sem", "cumcount", "ngroup", "unique"],
    (how) => [grouped("x", how), grouped("i", how)],
  ),
  grouped("x", "quantile", 0.3),
  grouped("x", "agg", ["min", "std"]),
  grouped("x", "transform", "mean"),
  grouped("n", "value_counts"),
  grouped("s", "value_counts", { normalize: true }),
  [...grouped("x", "describe"), ["empty"]],
  ...each([2, -1], (n) => [grouped("y", "head", n), grouped("y", "tail", n)]),
  ...each([{}, { sort: false }, { dropna: false }, { as_index: false }], (options) => [
    [`a.groupby(["k", "n"], ${keywords(options)}).size()`, (a) => a.groupby(["k", "n"], options).size()],
    [
      `a.groupby("k", ${keywords(options)}).agg({"x": "mean", "t": "max", "s": "first"})`,
      (a) => a.groupby("k", options).agg({ x: "mean", t: "max", s: "first" }),
    ],
  ]),
  ["a.groupby('g').mean(numeric_only=True)", (a) => a.groupby("g").mean({ numeric_only: true })],
  ["a.groupby('b').count()", (a) => a.groupby("b").count()],
  [
    "a.groupby('g').agg({'x': ['min', 'max'], 'y': ['sum']})",
    (a) => a.groupby("g").agg({ x: ["min", "max"], y: ["sum"] }),
  ],
  [
    "a.groupby('g').agg(top=('x', 'max'), span=('y', lambda v: v.max() - v.min()))",
    (a) => a.groupby("g").agg({ top: ["x", "max"], span: ["y", (v) => v.max() - v.min()] }),
  ],
  [
    "a.groupby([a.t.dt.year, 'b']).y.sum()",
    (a) =>
      a
        .groupby([a.get("t").dt.year, "b"])
        .get("y")
        .sum(),
  ],
  ["a.groupby(level=0).y.sum()", (a) => a.groupby({ level: 0 }).get("y").sum()],
  ["a.y.groupby(a.k).max()", (a) => a.get("y").groupby(a.get("k")).max()],
  [
    "a.groupby('g')[['x', 'y']].transform(lambda v: v - v.mean())",
    (a) =>
      a
        .groupby("g")
        .select("x", "y")
        .transform((v) => v.sub(v.mean())),
  ],
  [
    "a.groupby('g').apply(lambda p: (p.i * p.y).sum())",
    (a) => a.groupby("g").apply((p) => p.get("i").mul(p.get("y")).sum()),
    ["empty"],
  ],
  [
    "a.groupby('g')[['y', 'k']].apply(lambda p: p.nlargest(2, 'y'))",
    (a) =>
      a
        .groupby("g")
        .select("y", "k")
        .apply((p) => p.nlargest(2, "y")),
    ["empty"],
  ],
  ["a.groupby('k').filter(lambda p: len(p) > 5)", (a) => a.groupby("k").filter((p) => p.size > 5)],
  [
    "a.groupby(['k', 'g']).size().unstack(fill_value=0)",
    (a) => a.groupby(["k", "g"]).size().unstack({ fill_value: 0 }),
  ],
  frame("pivot_table", { index: "k", columns: "g", values: "x" }),
  frame("pivot_table", {
    index: ["k", "b"],
    columns: "g",
    values: ["y", "i"],
    aggfunc: "sum",
    fill_value: 0,
  }),
  [...frame("pivot_table", { index: "k", values: ["y", "x"], aggfunc: "max" }), ["empty"]],
  [
    "a.drop_duplicates(['i', 'g']).pivot(index='i', columns='g', values='s')",
    (a) => a.drop_duplicates(["i", "g"]).pivot({ index: "i", columns: "g", values: "s" }),
  ],
  frame("melt", { id_vars: ["k", "t"], value_vars: ["i", "x"], var_name: "what" }),
  numbers("melt", { ignore_index: false }),
];

const MERGES = [
  { on: "k" },
  { on: ["g", "n"], suffixes: ["", "_b"], indicator: true },
  { on: "i", sort: true },
  { left_on: "g", right_on: "n" },
  { left_index: true, right_index: true },
];

const joins = [
  ...each(["inner", "left", "right", "outer"], (how) => [
    ...MERGES.map((options) => [
      `a.merge(b, how="${how}", ${keywords(options)})`,
      (a, b) => a.merge(b, { how, ...options }),
    ]),
    [
      `a.merge(b[["y"]], how="${how}", left_on="g", right_index=True)`,
      (a, b) => a.merge(b.select("y"), { how, left_on: "g", right_index: true }),
      ["empty"],
    ],
    [`a.join(b[["y"]], how="${how}", rsuffix="_b")`, (a, b) => a.join(b.select("y"), { how, rsuffix: "_b" })],
    [
      `a.merge(b.groupby("k").y.sum().rename("z"), on="k", how="${how}")`,
      (a, b) => a.merge(b.groupby("k").get("y").sum().rename("z"), { on: "k", how }),
    ],
  ]),
  ["a[['k', 'x']].merge(b[['y', 'k']])", (a, b) => a.select("k", "x").merge(b.select("y", "k"))],
  [
    "a[['k']].merge(b[['y', 'k']], how='cross')",
    (a, b) => a.select("k").merge(b.select("y", "k"), { how: "cross" }),
  ],
  ...[{}, { ignore_index: true }, { join: "inner" }, { keys: ["p", "q"] }].map((options) => [
    `pd.concat([a[["k", "i", "t"]], b[["x", "k"]]], ${keywords(options)})`,
    (a, b) => concat([a.select("k", "i", "t"), b.select("x", "k")], options),
  ]),
  ["pd.concat([a.i, b.x])", (a, b) => concat([a.get("i"), b.get("x")])],
  ...["inner", "outer"].map((join) => [
    `pd.concat([a.i, b[["x"]]], axis=1, join="${join}")`,
    (a, b) => concat([a.get("i"), b.select("x")], { axis: 1, join }),
  ]),
  [
    "pd.DataFrame({'p': a.i, 'q': b.y, 'r': 1})",
    (a, b) => new DataFrame({ p: a.get("i"), q: b.get("y"), r: 1 }),
  ],
];

export const CASES = [...rows, ...values, ...textAndTimes, ...groups, ...joins];
