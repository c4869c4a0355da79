// Conditions on a column, as people type them: quality>=50, stage!=awake.
import { invalid } from "../../errors/checks.js";

const OPERATORS: Record<string, (value: number, limit: number) => boolean> = {
  "<": (value, limit) => value < limit,
  "<=": (value, limit) => value <= limit,
  ">": (value, limit) => value > limit,
  ">=": (value, limit) => value >= limit,
  "=": (value, limit) => value === limit,
  "!=": (value, limit) => value < limit || value > limit,
};

export interface Condition {
  /** "" where the text begins with its operator. */
  column: string;
  operator: string;
  value: string;
}

export function parseCondition(text: string): Condition | undefined {
  const [, column, operator, value] = /^([^<>=!]*)(<=|>=|!=|==|<|>|=)(.*)$/s.exec(text) ?? [];
  return operator ? { column: column.trim(), operator: operator.replace("==", "="), value: value.trim() } : undefined;
}

/** NaN meets no condition. */
export function numberTest(option: string, { operator, value }: Condition): (value: number) => boolean {
  const limit = Number(value);
  if (value === "" || !Number.isFinite(limit))
    throw invalid(`What follows ${operator} in ${option}`, "a number", value);
  return (number) => OPERATORS[operator](number, limit);
}
