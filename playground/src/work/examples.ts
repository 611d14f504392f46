import expressionProblem from "../../../fixtures/expression_problem.pol";
import interpreter from "../../../fixtures/interpreter.pol";
import door from "../../../fixtures/paper/door.pol";
import streams from "../../../fixtures/paper/streams.pol";
import register from "../../../fixtures/register.pol";
import stackMachine from "../../../fixtures/stack_machine.pol";
import fun from "../../../fixtures/turtle/lib/fun.pol";
import nat from "../../../fixtures/turtle/lib/nat.pol";
import main from "../../../fixtures/turtle/main.pol";
import measure from "../../../fixtures/turtle/measure.pol";
import route from "../../../fixtures/turtle/route.pol";
import type { File } from "../core/protocol";
import type { Draft } from "./draft";
import { projectOf } from "./project";

/** Links and stored work hold the id, so it must never change. */
function example(id: string, title: string, texts: Record<string, string>): Draft {
  const start = Object.entries(texts).map(([path, text]) => ({ path, text }));
  return { id, title, start, example: id, project: projectOf(start) };
}

export const TOUR = example("tour", "Tour: the expression problem", {
  "expression_problem.pol": expressionProblem,
});

export const EXAMPLES: readonly Draft[] = [
  TOUR,
  example("interpreter", "An interpreter", { "interpreter.pol": interpreter }),
  example("register", "An interface with laws", { "register.pol": register }),
  example("stack-machine", "A verified compiler", { "stack_machine.pol": stackMachine }),
  example("turtle", "A turtle, in several files", {
    "route.pol": route,
    "measure.pol": measure,
    "main.pol": main,
    "lib/nat.pol": nat,
    "lib/fun.pol": fun,
  }),
  example("streams", "Streams, in the paper's dialect", { "streams.pol": streams }),
  example("door", "A protocol, in the paper's dialect", { "door.pol": door }),
  example("blank", "A blank page", { "main.pol": "" }),
];

export function findExample(id: string | undefined): Draft | undefined {
  return EXAMPLES.find((draft) => draft.id === id);
}

/** What a draft began as. For a link, that is the example that its author started from. */
export function originOf({ id, example, start }: Draft): { name: string; files: readonly File[] } {
  if (id === example)
    return { name: id === "blank" ? "the blank page" : "the example", files: start };
  const origin = example === "blank" ? undefined : findExample(example);
  return { name: origin ? `“${origin.title}”` : "the link", files: origin?.start ?? start };
}
