// Engines disagree in the last bit of Math.log and its kin. These are compiled in, so they cannot.

export function scalarLog(x: f64): f64 {
  return Math.log(x);
}

export function scalarExp(x: f64): f64 {
  return Math.exp(x);
}

export function scalarSin(x: f64): f64 {
  return Math.sin(x);
}

export function scalarCos(x: f64): f64 {
  return Math.cos(x);
}
