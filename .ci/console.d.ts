// The types that the console's JSDoc comments refer to.

declare module "*/uPlot.esm.js" {
  import uPlot from "uplot";
  export default uPlot;
}

declare module "*/d3.min.js" {}

// The service makes this module from its catalogue.
declare module "*/catalogue.js" {
  export const methods: Record<string, { published: boolean; usesNetwork: boolean; settings: string[] }>;
  export const parameters: Record<string, { meaning: string; fallback: string | null; choices: string[] }>;
}

type Child = Node | string | false | null | undefined;
type Children = (Child | Child[])[];
type Attributes = Record<string, string | number | boolean | null | undefined | ((event: Event) => unknown)>;

interface Page {
  root: HTMLElement;
  trouble: HTMLElement;
  signal: AbortSignal;
  argument: string;
}

interface Fault {
  pointer?: string;
  line?: number;
  detail: string;
}

interface Figures {
  iteration: number;
  gap: number;
  residual?: number;
}

interface Snapshot extends Figures {
  sequence: number;
  cost: number;
  lowerBound: number;
  price: number;
  boundViolation?: number;
  allocation?: number[];
  state?: number[];
}

interface Job {
  id: string;
  name: string | null;
  parentId: string | null;
  status: string;
  stopReason: "CONVERGED" | "ITERATION_LIMIT" | "TIME_LIMIT" | "CANCELLED" | "DIVERGED" | "ERROR" | "INFEASIBLE" | null;
  warnings: string[];
  method: string;
  agentCount: number;
  total: number;
  placed: number;
  tolerance: number;
  createdAt: string;
  solveSeconds: number;
  iteration: number;
  latest: Snapshot | null;
}

type Kind = "units" | "servers" | "tenants";

interface Outline {
  kind: Kind;
  agents: { id: string; min: number | null; max: number | null }[];
  supply: { price: number; amount: number }[];
}

type Cost = Partial<Record<"capacity" | "load" | "weight" | "guarantee", number>>;

/** With the bounds that hold in the first period. */
interface Agent {
  id: string;
  min: number;
  max: number;
  cost: Cost;
  parent?: string;
}

/** A job as JSON. It may come from the editor, so only the parts that the console reads are named. */
interface JobRequest {
  [part: string]: unknown;
  agents?: (Partial<Agent> & {
    id: string;
    series?: { min?: number[]; max?: number[] };
    storage?: object;
    commitment?: object;
    previous?: number;
  })[];
  totals?: number[];
  times?: string[];
  reserves?: number[];
  resources?: Record<string, number>;
  keepWithin?: number;
  grid?: {
    buses: { id: string; x?: number; y?: number }[];
    lines: (Record<"id" | "from" | "to", string> &
      Partial<Record<"limit" | "min" | "max", number>> & { series?: { limit?: number[] } })[];
    links?: Record<"from" | "to", string>[];
    outages?: object;
  };
  algorithm?: { [setting: string]: unknown; method?: string };
  network?: { graphs?: unknown[]; generate?: { type?: string; count?: number }; dropProbability?: number };
}

interface AgentResult {
  id: string;
  allocation: number;
  cost: number;
  marginalCost: number;
  limitedBy?: string;
  schedule?: number[];
  levels?: number[];
  on?: boolean[];
  reserve?: number[];
  startCost?: number;
  uses?: Record<string, number>;
  dominantShare?: number;
  limitingResource?: string;
}

interface LineResult {
  id: string;
  flow: number;
  flows?: number[];
  loading: number | null;
  price: number;
}

interface Result extends Record<"total" | "placed" | "cost" | "price", number> {
  agents: AgentResult[];
  prices?: number[];
  reservePrices?: number[];
  unused?: Record<string, number>;
  moved?: number;
  buses?: { id: string; price: number; prices?: number[] }[];
  emergency?: { loadings: number[] }[];
  lines?: LineResult[];
}

interface Reading {
  format: string;
  kind: string;
  columns: { header: string; field: string | null }[];
}

interface MeshSite extends Record<"demand" | "share" | "incoming" | "unplaced" | "reserved", number> {
  name: string;
  reachable: boolean;
  price: number | null;
}

interface Mesh {
  total: number;
  supply: number;
  inFlight: number;
  cost: number;
  lowerBound: number | null;
  gap: number | null;
  converged: boolean;
  sites: MeshSite[];
  notices: { code: string; text: string }[];
}

/** Some cards that draw an answer. */
interface Picture {
  cards: HTMLElement[];
  show(result: Result): void;
}

/** Of a listing. It sorts by `value`, and shows that unless it has a `cell`. A "wide" one is left out on a phone. */
interface Column<Item> {
  label: string;
  kind?: string;
  value?(item: Item): string | number;
  cell?(item: Item): Child;
}

interface FieldSpec {
  name: string;
  label: string;
  options?: string[];
  placeholder?: string;
  hint?: string;
}

/** How values are placed on an axis, and how a place is labelled. */
interface Scale {
  to(value: number): number;
  label(place: number): string;
  range?(low: number | null, high: number | null): [number, number];
  steps?: number[];
  splits?(high: number): number[];
}

interface Line {
  label: string;
  dashed?: boolean;
  colour?: number;
  filled?: boolean;
  /** The legend's value at a point, where that is not the one drawn. */
  valueAt?(point: number): number;
}

interface Mark {
  value: number;
  label: string;
}

interface ChartSpec {
  description: string;
  xLabel: string;
  x: Scale;
  y: Scale;
  lines: Line[];
  legend?: boolean;
  stepped?: boolean;
  signal: AbortSignal;
}

/** One job in a comparison. */
interface Run extends Line {
  job: Job;
  history: Snapshot[];
  row: HTMLTableRowElement;
}
