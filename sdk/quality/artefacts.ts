/** Why a second was set aside, by the code in the `artefact` column. Code 0 is a clean second. */
export const ARTEFACTS = ["", "gap", "dead line", "clipping", "diathermy", "movement", "blink"] as const;
