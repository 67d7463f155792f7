// Unusual ways to call the released signatures. Each compiled once, so each must go on compiling.
import {
  AsyncLazy,
  type Chain,
  type Cursor,
  type JoinSortedOptions,
  Lazy,
  lazy,
  type Mapper,
  type MergeSortedOptions,
  type Mode,
  type SortOptions,
} from 'lazy-enumerator';
import { type Token, tokenizer } from 'lazy-enumerator/text';
import { typeOf } from './exact.js';

type Animal = { name: string };
type Dog = Animal & { age: number };
declare const dogs: Lazy<Dog>;
declare const feed: AsyncLazy<Dog>;
declare const either: Lazy<Dog> | AsyncLazy<Dog>;
declare const byName: boolean;
declare const column: 'name' | 'age';
const keys = { name: (dog: Dog) => dog.name, age: (dog: Dog) => dog.age };
const identity = <T>(value: T) => value;
const { compare } = new Intl.Collator();

// A union of callbacks
typeOf(dogs.sortBy(byName ? (dog) => dog.name : (dog) => dog.age)).is<Lazy<Dog>>();
typeOf(feed.sortBy(keys[column], { descending: true })).is<AsyncLazy<Dog>>();
dogs.sortBy(keys[column], { compare: (a, b) => String(a).localeCompare(String(b)) });
feed.sortBy(byName ? async (dog) => dog.name : keys.age, { compare: (a: string | number) => +a });
dogs.sortBy((dog) => dog.name || null, { compare: (a) => (typeOf(a).is<string | null>(), 0) });
// @ts-expect-error The keys are not strings.
dogs.sortBy(keys.age, { compare });
typeOf(dogs.min(keys[column])).is<Dog | undefined>();
typeOf(dogs.max(byName ? (dog) => dog.name : (dog) => dog.age)).is<Dog | undefined>();
typeOf(dogs.smallest(2, keys[column])).is<Dog[]>();
typeOf(dogs.largest(2, byName ? keys.name : undefined)).is<Dog[]>();
typeOf(dogs.distinct(keys[column]).innerJoin(dogs, keys[column])).is<Lazy<[Dog, Dog]>>();
typeOf(Lazy.mergeSorted([dogs], { key: keys[column] })).is<Lazy<Dog>>();
Lazy.joinSorted(dogs, dogs, { key: keys[column], rightKey: keys[column] });

// A callback that is generic or overloaded
lazy([1]).sortBy(identity, { compare: (a, b) => a - b });
lazy([1]).sortBy(String, { compare: (a, b) => a.localeCompare(b) });

// A generic wrapper
export const sorted = <T, K>(rows: Lazy<T>, key: (row: T) => K, options: SortOptions<K>): Lazy<T> =>
  rows.sortBy(key, options);
export const sortedWith = <T, K>(rows: Lazy<T>, key: (row: T) => K, by: (a: K, b: K) => number) =>
  rows.sortBy(key, { compare: (a, b) => by(a, b) }).sortBy(key, { compare: by });
export const sortedByText = <T, F extends (row: T) => string>(rows: Lazy<T>, key: F) =>
  rows.sortBy(key, { compare }).sortBy(key, { compare: (a, b) => a.localeCompare(b) });
export const sortedByField = <T, N extends keyof T>(rows: AsyncLazy<T>, name: N): AsyncLazy<T> =>
  rows.sortBy((row) => row[name]);
export const sortedInAnyMode = <T, M extends Mode>(rows: Chain<T, M>, key: Mapper<T, unknown>) =>
  [rows.sortBy(key), rows.max(key), rows.largest(3, key)] as const;
export const merged = <T, K>(rows: Lazy<T>[], options: MergeSortedOptions<T, K>) =>
  Lazy.mergeSorted(rows, options);
export const joined = <T, K>(rows: Lazy<T>, options: JoinSortedOptions<T, T, K>) =>
  Lazy.joinSorted(rows, rows, options);
export const forwarded = (...args: Parameters<Lazy<Dog>['sortBy']>) => dogs.sortBy(...args);
export const forwardedMax = (...args: Parameters<Lazy<Dog>['max']>) => dogs.max(...args);

// Explicit type arguments
dogs.sortBy<string>((dog) => dog.name, { compare: (a, b) => a.localeCompare(b) });
dogs.sortBy<string | number>(keys[column], { compare: (a, b) => `${a}`.localeCompare(`${b}`) });
feed.sortBy<Promise<number>>(async (dog) => dog.age, { compare: (a, b) => a - b });
dogs.innerJoin<Animal[]>([], (animal) => animal.name);
dogs.reduceBy<string, number>(keys.name, (sum, dog) => sum + dog.age, 0);
Lazy.mergeSorted<Dog[][], string>([[]], { key: keys.name, compare });
Lazy.joinSorted<Dog, Dog, string>(dogs, dogs, { key: keys.name, compare });
void feed.partitionBy<string, Promise<number>>(keys.name, (branch) => branch.count());

// A method as a callback, and a union of chains
typeOf([keys.name, keys.age].map(dogs.max, dogs)).is<(Dog | undefined)[]>();
typeOf([keys.name].map(dogs.min.bind(dogs))).is<(Dog | undefined)[]>();
typeOf(dogs.largest.call(dogs, 2, keys.age)).is<Dog[]>();
typeOf(either.sortBy((dog) => dog.age)).is<Lazy<Dog> | AsyncLazy<Dog>>();
typeOf(either.max((dog) => dog.age)).is<Dog | undefined | Promise<Dog | undefined>>();
typeOf(either.smallest(1, (dog) => dog.age)).is<Dog[] | Promise<Dog[]>>();

// A chain assigned to a chain of a wider item
declare const cursor: Cursor<Dog>;
export const wider: [Lazy<Animal>, Lazy<Dog | null>, Lazy<unknown>, Lazy<Animal>, Cursor<Animal>] =
  [dogs, dogs, dogs, cursor, cursor];
export const widerAsync: [AsyncLazy<Animal>, AsyncLazy<unknown>] = [feed, feed];
export const widerChain: Chain<Animal, 'sync'> = dogs;
export const widened = <T extends Animal>(rows: Lazy<T>): Lazy<Animal> => rows;
export const fromNothing: [Lazy<Dog>, AsyncLazy<Dog>] = [Lazy.empty<never>(), AsyncLazy.empty()];
// @ts-expect-error An animal need not be a dog.
export const narrower: Lazy<Dog> = wider[0];

// One variable for tokens of several types needs an annotation
const tokens = tokenizer({ name: /[a-z]+/, number: /\d+/ })('a1').consuming();
export let token: Token = tokens.expect({ type: 'name' });
token = tokens.expect({ type: 'number' });

// An array key with one comparator
declare const byArray: SortOptions<(string | number)[]>;
dogs.sortBy((dog) => [dog.name, dog.age], byArray);
dogs.sortBy((dog) => [dog.age, 1], { compare: (a: number[], b: number[]) => a.length - b.length });
Lazy.mergeSorted([dogs], { key: (dog: Dog) => [dog.name, dog.age], ...byArray });

// A union of methods. An overload for the first call would break the two after it.
declare const method: 'min' | 'max' | 'sum' | 'average';
declare const extreme: 'min' | 'max';
const totalling: Record<typeof method, (key: (dog: Dog) => number) => unknown> = dogs;
totalling[method]((dog) => dog.age);
dogs[extreme]((dog) => dog.name, { compare });
void either.max(keys.name, { compare });
