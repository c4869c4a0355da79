export { type PredictionProbability, predictionProbability } from "./statistics/pk.js";
