// A chart with two numeric axes, as plain data. The reports of analyses are made of these.

export interface PlotAxis {
  label: string;
  /** By default, all of the data with a margin. */
  range?: [number, number];
  /** Ticks at whole numbers only. */
  whole?: boolean;
  /** On the y axis: names for the positions 0, 1, 2 and so on. */
  categories?: string[];
}

export interface Mark {
  /** Its name in the legend. Without one it is left out of the legend. */
  label?: string;
  /** A `box` takes three values of x: the quartiles. A `band` lies between `y` and `top`. */
  style: "line" | "thin" | "dashed" | "dots" | "rings" | "box" | "band";
  /** A place in the palette, or grey for a guide. */
  colour: number | "grey";
  x: Float32Array;
  y: Float32Array;
  top?: Float32Array;
}

/** A value for each cell of a grid, shown as a colour. */
export interface Heat {
  label: string;
  /** The edges of the cells. */
  x: Float32Array;
  y: Float32Array;
  /** One column of cells after another. */
  values: Float32Array;
  range: [number, number];
  /** 0 is white, between blue and red. */
  isSigned?: boolean;
  /** 1 for a cell to draw faintly. */
  faint?: Uint8Array;
}

export interface Plot {
  title: string;
  caption?: string;
  x: PlotAxis;
  y: PlotAxis;
  marks: Mark[];
  /** Lies under the marks. */
  heat?: Heat;
}

const MOST_POINTS = 1200;

/** A mark of evenly chosen points, the ends among them, so that a report stays small whatever went into it. */
export function mark(
  look: Omit<Mark, "x" | "y">,
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  most = MOST_POINTS,
): Mark {
  const length = Math.min(x.length, most);
  const stride = length > 1 ? (x.length - 1) / (length - 1) : 0;
  const thinned = (values: ArrayLike<number>): Float32Array =>
    Float32Array.from({ length }, (_, point) => values[Math.round(point * stride)] ?? NaN);
  return { ...look, x: thinned(x), y: thinned(y) };
}
