/** Reads a whole species once, so that a fault is found before a run starts. */
import { InputError } from "../../base/errors.js";
import type { Component } from "./records.js";

const SLICE = 1 << 18;

/** What each value of a component must be. */
export interface Rule {
  readonly component: Component;
  holds(value: number): boolean;
  readonly fault: string;
  readonly cure: string;
}

/** The first particle and the length of each slice. Where nothing varies, one particle stands for all. */
function* slices(components: readonly Component[], count: number): Generator<[first: number, length: number]> {
  const end = components.every(({ constant }) => constant) ? 1 : count;
  for (let first = 0; first < end; first += SLICE) yield [first, Math.min(SLICE, end - first)];
}

/** Refuses the first value that breaks a rule. Returns the largest weight. */
export function checkValues(rules: readonly Rule[], count: number, weighting: Component | undefined): number {
  const components = rules.map(({ component }) => component);
  let largestWeight = 0;
  for (const [first, length] of slices(components, count)) {
    const weights = weighting?.read(first, length);
    for (const { component, holds, fault, cure } of rules) {
      const values = component === weighting && weights ? weights : component.read(first, length, weights);
      const bad = values.findIndex((value) => !holds(value));
      if (bad < 0) continue;
      const weightless = weights?.[bad] === 0 && !Number.isFinite(values[bad]);
      const value = `${Number(values[bad].toPrecision(6))}${weightless ? " with a weighting of 0" : ""}`;
      throw new InputError(`${component.place}, element ${first + bad}`, `The value is ${value}, ${fault}.`, cure);
    }
    for (const weight of weights ?? []) largestWeight = Math.max(largestWeight, weight);
  }
  return largestWeight;
}

/** How many particles have another value than `usual`. */
export function countOthers(component: Component, count: number, usual: number): number {
  let others = 0;
  for (const [first, length] of slices([component], count)) {
    for (const value of component.read(first, length)) if (value !== usual) others++;
  }
  return component.constant ? others * count : others;
}

/** The largest sum of some components less the smallest. */
export function spreadOf(components: readonly Component[], count: number): number {
  let least = Infinity;
  let most = -Infinity;
  for (const [first, length] of slices(components, count)) {
    const terms = components.map((component) => component.read(first, length));
    for (let i = 0; i < length; i++) {
      let sum = 0;
      for (const term of terms) sum += term[i];
      least = Math.min(least, sum);
      most = Math.max(most, sum);
    }
  }
  return most - least;
}
