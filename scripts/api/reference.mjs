import { byName } from "./model.mjs";

/** A page for each topic, with the declaration files that belong to it. The first match wins. */
const TOPICS = [
  ["analysis", "Spatial analysis", /analysis\/(?!classify)|ops\/index/],
  ["geometry", "Geometry", /geometry|^ops\/|geo-series/],
  ["crs", "Coordinate systems", /crs\//],
  ["rasters", "Rasters", /raster/],
  ["files", "Files and databases", /^io\/|api\/(files|stores)|limits/],
  ["interactive-maps", "Interactive maps", /explore\/|tile-providers/],
  ["notebooks", "Notebooks", /notebook\/|display\/output|support\//],
  ["plots", "Plots", /plot\/|display\/|classify/],
  ["services", "Geocoding and routing", /services\//],
  ["tables", "Tables", /./],
];
const NOTICE = "<!-- Generated from the doc comments by `npm run docs`. -->";

const topicOf = ({ file }) => TOPICS.find(([, , pattern]) => pattern.test(file))[0];
const code = (lines) => (lines.length > 0 ? `\`\`\`ts no-run\n${lines.join("\n")}\n\`\`\`` : "");
const prose = (doc) => doc.replaceAll("```ts\n", "```ts no-run\n");
const cell = (text) => text.replace(/\s+/g, " ").replaceAll("|", "\\|");
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");
const page = (...blocks) => `${blocks.flat(Infinity).filter(Boolean).join("\n\n")}\n`;

/** Each method and property once, with the classes that have it. Subclasses go without saying. */
function sharedMembers(entries) {
  const byNode = new Map();
  for (const entry of entries.filter(({ kind }) => kind === "class" || kind === "object")) {
    const base = entries.find(({ name }) => name === entry.base);
    for (const member of entry.members) {
      if (base?.members.some(({ node }) => node === member.node)) continue;
      if (!byNode.has(member.node)) byNode.set(member.node, { ...member, owners: [], forms: new Set() });
      const shared = byNode.get(member.node);
      shared.owners.push(entry.name);
      const receiver = member.isStatic || entry.kind === "object" ? entry.name : entry.name.toLowerCase();
      const isRepeat = (signature) => [...shared.forms].some((form) => form.endsWith(`.${signature}`));
      for (const signature of member.signatures)
        if (!isRepeat(signature)) shared.forms.add(`${receiver}.${signature}`);
    }
  }
  return [...byNode.values()]
    .map((member) => ({ ...member, heading: `${member.name} (${member.owners.join(", ")})` }))
    .sort(byName);
}

function typeSection(entry) {
  const rows = entry.members.map(
    ({ signatures, doc }) => `| \`${cell(signatures.join("; "))}\` | ${cell(doc)} |`,
  );
  const table = rows.length > 0 && ["| Name | Meaning |", "| --- | --- |", ...rows].join("\n");
  return [`### ${entry.name}`, prose(entry.doc), code(entry.signatures), table];
}

/** The pages of the reference, by file name. */
export function reference(entries) {
  const members = sharedMembers(entries);
  const isType = ({ kind }) => kind === "type" || kind === "interface";
  const pages = TOPICS.map(([topic, title]) => {
    const [values, types] = [false, true].map((wanted) =>
      entries.filter((entry) => topicOf(entry) === topic && isType(entry) === wanted),
    );
    const methods = members.filter((member) => topicOf(member) === topic);
    const sections = [
      [
        "Classes and functions",
        values.map((entry) => [`### ${entry.name}`, code(entry.signatures), prose(entry.doc)]),
      ],
      [
        "Methods and properties",
        methods.map(({ heading, forms, doc }) => [`### ${heading}`, code([...forms]), prose(doc)]),
      ],
      ["Options and types", types.map(typeSection)],
    ].filter(([, items]) => items.length > 0);
    return [
      `${topic}.md`,
      page(
        NOTICE,
        `# ${title}: reference`,
        sections.map(([heading, items]) => [`## ${heading}`, items]),
      ),
    ];
  });

  const link = (item, heading = item.name) => `[${item.name}](${topicOf(item)}.md#${anchorOf(heading)})`;
  const names = new Set(entries.map(({ name }) => name));
  const classes = entries
    .filter(({ kind }) => kind === "class" || kind === "object")
    .map((entry) => {
      const own = members
        .filter(({ owners }) => owners.includes(entry.name))
        .map((member) => link(member, member.heading));
      const parts = [names.has(entry.base) && `all that a ${entry.base} has`, own.join(", ")].filter(Boolean);
      return `**${link(entry)}**${parts.length > 0 ? `: ${parts.join(", and ")}` : ""}`;
    });
  const functions = TOPICS.map(([topic, title]) => {
    const own = entries.filter((entry) => entry.kind === "function" && topicOf(entry) === topic);
    return `| [${title}](${topic}.md) | ${own.map((entry) => link(entry)).join(", ")} |`;
  });
  const table = ["| Topic | Functions |", "| --- | --- |", ...functions].join("\n");
  const intro = 'Everything is imported from `"geonote"`. In a notebook, Shift+Tab shows the same text.';
  return new Map([
    ["README.md", page(NOTICE, "# API reference", intro, table, "## Classes", classes)],
    ...pages,
  ]);
}
