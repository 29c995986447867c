/** Which members of a family have each property, as a page. */
import type { Solutions } from "../analysis/families/findings.js";
import { type Property, PROPERTY_NAMES } from "../analysis/families/questions.js";
import { rangesText, regionText, shortText } from "../analysis/families/range-text.js";
import { type Block, heading, paragraph } from "./page.js";

export const titleOf = (property: Property): string =>
  PROPERTY_NAMES[property].replace(/^./, (first) => first.toUpperCase());

const memberText = (member: Readonly<Record<string, string>>): string =>
  Object.entries(member)
    .map(([name, value]) => `${name} = ${shortText(value)}`)
    .join(", ");

function answerBlocks({ parameters, exists, ranges, member, regions, obstruction }: Solutions): Block[] {
  if (obstruction)
    return [
      paragraph("No member is."),
      paragraph(
        `With ξ = (1 + w)/(1 - w), the coefficients of the limit polynomial would need one sign. But with the factors ${obstruction.join(", ")}, by rising power of w, they sum to 0 in every member.`,
      ),
    ];
  if (exists === false) return [paragraph("No member is.")];
  if (regions?.length)
    return regions.map((region): Block => ({
      kind: "facts",
      facts: [
        ["For", regionText(parameters, region).join(" and ")],
        ["such as", memberText(region.member)],
      ],
    }));
  if (!exists || !member) return [];
  return [
    paragraph(ranges ? `For ${rangesText(parameters[0], ranges)}, such as ${memberText(member)}.` : "Every member is."),
  ];
}

export const familyBlocks = (property: Property, solutions: Solutions): Block[] => [
  heading(titleOf(property)),
  ...answerBlocks(solutions),
  ...solutions.limits.map(paragraph),
];
