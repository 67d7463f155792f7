// TypeScript compares an overload with its body only loosely. So this file compares what each
// overload promises with the type of the plan that its body is meant to use. It does not see the
// bodies themselves: their own return types check those. Nothing imports this file, or runs it.
import type { Plan } from '../../engine/plan.js';
import { windows } from '../../operators/chunking.js';
import { join, type Join } from '../../operators/joining.js';
import { tail } from '../../operators/stopping.js';
import type { CursorState } from '../../sharing/cursor-state.js';
import { fromArray } from '../../sources/from.js';
import { joinSorted } from '../../sources/join-sorted.js';
import type { KeyOrder } from '../../keys/order.js';
import { followLinks, produce, produceSeedless } from '../../sources/produce.js';
import { average, reduceSeedless, sum } from '../../terminals/aggregating.js';
import { tally, toMap, toObject } from '../../terminals/collecting.js';
import { first, last } from '../../terminals/searching.js';
import { type Cursor, Lazy } from '../classes.js';
import type { Branch } from './vocabulary.js';

type Same<A, B> = [A, B] extends [B, A] ? [] : [mismatch: never];

declare function same<A, B>(promised: A, given: B, ...mismatch: Same<A, B>): void;
declare function resultOf<R>(plan: Plan<R>): R;
declare function wrap<T>(plan: Plan<T>): Lazy<T>;

type Cat = { kind: 'cat' };
type Dog = { kind: 'dog' };
type Pet = Cat | Dog;

declare const pet: Pet;
declare const pets: Lazy<Pet>;
declare const cursor: Cursor<Pet>;
declare const state: CursorState<Pet>;
declare const numbers: Lazy<number>;
declare const pairs: Lazy<[string, Pet]>;
declare const rows: Lazy<string[]>;
declare const isCat: (pet: Pet) => pet is Cat;
declare const isDog: (pet: Pet) => pet is Dog;
declare const test: (pet: Pet) => boolean;
declare const ageOf: (pet: Pet) => number;
declare const next: () => Pet;

const { plan } = pets;
const [cats, dogs] = [plan.keep(isCat), plan.keep(isDog)];
const CAT = { kind: 'cat' } as const;

// Searching
same(pets.first(), resultOf(first(plan)));
same(pets.first(2), resultOf(plan.take(2).collect()));
same(pets.last(), resultOf(last(plan)));
same(pets.last(2), resultOf(tail(plan, 2)));
same(pets.find(isCat), resultOf(first(cats)));
same(pets.find(test), resultOf(first(plan)));

// Aggregating and collecting
same(pets.reduce(next), resultOf(reduceSeedless(plan, next)));
same(pets.reduce(Number, 0), resultOf(plan.fold(Number, 0)));
same(numbers.sum(), resultOf(sum(numbers.plan)));
same(pets.sum(ageOf), resultOf(sum(plan)));
same(numbers.average(), resultOf(average(numbers.plan)));
same(pets.average(ageOf), resultOf(average(plan)));
same(pairs.toMap(), resultOf(toMap(pairs.plan)));
same(rows.toMap(), resultOf(toMap(rows.plan)));
same(pairs.toObject(), resultOf(toObject(pairs.plan)));
same(rows.toObject(), resultOf(toObject(rows.plan)));
same(pets.tally(), resultOf(tally(plan, next)));
same(pets.tally(ageOf), resultOf(tally(plan, ageOf)));

// Selecting, by a guard, by fields, and by any other pattern
same([pets.filter(isCat), pets.grep(isCat), pets.grep(CAT)], [wrap(cats)]);
same([pets.reject(isCat), pets.reject(CAT)], [wrap(dogs)]);
same([pets.takeWhile(isCat), pets.takeWhile(CAT)], [wrap(cats)]);
same(pets.filter(test), wrap(plan.keep(test)));
same(pets.grep(test), wrap(plan.keep(test)));
same(pets.reject(test), wrap(plan.keep(test)));
same(pets.takeWhile(test), wrap(plan.while(test)));
same(pets.windows(2), wrap(windows(plan, 2, false) as Plan<[Pet, Pet]>));
same(pets.windows(9), wrap(windows(plan, 9, false)));

// Joins
declare const rule: Join<Pet, number>;
declare const order: KeyOrder;
const joined = wrap(joinSorted(plan, numbers.plan, order, String, String));
same(pets.innerJoin(numbers, String), wrap(join(plan, rule, [])));
same(pets.innerJoin(numbers, ageOf, String), wrap(join(plan, rule, [])));
same(pets.leftJoin(numbers, String), wrap(join(plan, rule, [undefined])));
same(pets.leftJoin(numbers, ageOf, String), wrap(join(plan, rule, [undefined])));
same(Lazy.joinSorted(pets, numbers), joined);
same(Lazy.joinSorted(pets, numbers, { key: ageOf, rightKey: String }), joined);

// Branches
declare function branchOf<T>(plan: Plan<T>): Branch<T>;
same([pets.partition(isCat)[0], pets.partition(CAT)[0]], [branchOf(cats)]);
same([pets.partition(isCat)[1], pets.partition(CAT)[1]], [branchOf(dogs)]);
same([...pets.partition(test)], [branchOf(plan)]);
same([...pets.tee(), ...pets.tee(3), ...pets.tee(4)], [branchOf(plan)]);

// Cursors
same(cursor.nextIf(isCat), resultOf(first(cats)));
same(cursor.nextIf(CAT), resultOf(first(cats)));
same(cursor.nextIf(test), cursor.read());
same([cursor.expect(isCat), cursor.expect(CAT)], resultOf(cats.collect()));
same(cursor.expect(test), pet);
same([cursor.takeRun(isCat), cursor.takeRun(CAT)], [wrap(cats)]);
same(cursor.takeRun(test), wrap(state.run('')));

// Statics
same(Lazy.of(pet), wrap(fromArray(false, [pet])));
same(Lazy.of(pet, 1), wrap(fromArray(false, [pet, 1])));
same(Lazy.produce(pet, next), wrap(produce(false, pet, next, {})));
same(Lazy.produce(pet, next, { before: null }), wrap(produce(false, pet, next, {})));
same(Lazy.produce(next), wrap(produceSeedless(false, next, {})));
same(Lazy.produce(next, { before: null }), wrap(produceSeedless(false, next, {})));
same(Lazy.chainOf(pet, next), wrap(followLinks(false, pet, next)));
same(Lazy.chainOf(pet, Number), wrap(followLinks<Pet | number>(false, pet, () => 0)));
same(Lazy.mergeSorted([pets]), pets);
same(Lazy.mergeSorted(new Set([pets])), pets);
same(Lazy.zip([pets, numbers]), pets.zip(numbers));
same(Lazy.zip([pets], { mode: 'longest' }), wrap(first(plan).map((item): [typeof item] => [item])));
same(Lazy.zip(new Set([pets])), wrap(plan.collect()));
same(Lazy.zip(new Set([pets]), { mode: 'longest' }), wrap(first(plan).collect()));
