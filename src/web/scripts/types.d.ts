// JSDoc cannot state a type that holds itself.

import { Literal, Pairs } from "./data.js";

export type Data = string | null | Literal | Pairs | Data[];
