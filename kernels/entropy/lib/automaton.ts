// A suffix automaton knows where each substring first ends, which makes the 1976 parse linear in time.
// A state is four i32: the states after a 0 and after a 1, its suffix link, its length. First ends lie apart.

const STATE: usize = 16;
const LINK = 8;
const LENGTH = 12;

/** The offset, within a state, of the transition for bit `i`. */
function symbolAt(bits: usize, i: i32): usize {
  return usize((load<u8>(bits + (i >> 3)) >> u8(i & 7)) & 1) << 2;
}

function firstEndOf(state: usize, root: usize, firstEnds: usize): usize {
  return firstEnds + ((state - root) >> 2);
}

function buildAutomaton(bits: usize, n: i32, root: usize, firstEnds: usize): void {
  v128.store(root, i32x4.splat(0));
  for (let i = 0, last = root, free = root + STATE; i < n; i++) {
    const symbol = symbolAt(bits, i);
    let state = last;
    last = free;
    free += STATE;
    v128.store(last, i32x4(0, 0, i32(root), i + 1));
    store<i32>(firstEndOf(last, root, firstEnds), i);
    for (; state && !load<usize>(state + symbol); state = load<usize>(state, LINK)) store<usize>(state + symbol, last);
    if (!state) continue;

    const next = load<usize>(state + symbol);
    const length = load<i32>(state, LENGTH) + 1;
    if (load<i32>(next, LENGTH) === length) {
      store<usize>(last, next, LINK);
      continue;
    }
    const clone = free;
    free += STATE;
    v128.store(clone, i32x4.replace_lane(v128.load(next), 3, length));
    store<i32>(firstEndOf(clone, root, firstEnds), load<i32>(firstEndOf(next, root, firstEnds)));
    store<usize>(next, clone, LINK);
    store<usize>(last, clone, LINK);
    for (; state && load<usize>(state + symbol) === next; state = load<usize>(state, LINK))
      store<usize>(state + symbol, clone);
  }
}

/** The number of phrases in `n` bits. `work` is room for 40 (n + 1) bytes. */
export function parseByAutomaton(bits: usize, n: i32, work: usize): i32 {
  const firstEnds = work + 2 * usize(n + 1) * STATE;
  buildAutomaton(bits, n, work, firstEnds);
  let phrases = 0;
  for (let i = 0, state = work; i < n; i++) {
    phrases += i32(state === work);
    state = load<usize>(state + symbolAt(bits, i));
    if (load<i32>(firstEndOf(state, work, firstEnds)) === i) state = work;
  }
  return phrases;
}
