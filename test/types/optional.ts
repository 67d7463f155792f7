// Also compiled with `exactOptionalPropertyTypes`, under which an option takes `undefined` only if
// its type says so.
import type * as core from 'lazy-enumerator';
import { AsyncLazy, Lazy, paginate } from 'lazy-enumerator';
import type * as http from 'lazy-enumerator/http';
import type * as node from 'lazy-enumerator/node';
import type * as text from 'lazy-enumerator/text';

/** The names of the optional fields that refuse `undefined`. */
type Refusing<Options> = Options extends unknown
  ? {
      [Name in keyof Options]-?: object extends Pick<Options, Name>
        ? Record<Name, undefined> extends Pick<Options, Name>
          ? never
          : Name
        : never;
    }[keyof Options]
  : never;

type Options =
  | core.BatchOptions
  | core.BranchOptions<'async'>
  | core.ConcurrentOptions
  | core.Configuration
  | core.CreateOptions
  | core.JoinSortedOptions<number, number>
  | core.LazyOptions
  | core.PartitionByOptions
  | core.SliceBeforeOptions
  | core.StopOptions
  | core.TraverseOptions<number>
  | core.MergeSortedOptions<number>
  | core.PaginateOptions<number, number>
  | core.ProduceOptions<number>
  | core.RetryOptions
  | core.SectionsOptions
  | core.UntilOptions
  | core.WeightedBatchOptions<number>
  | core.ZipOptions
  | http.FetchPagesOptions<number>
  | http.NextRequest
  | node.AppendLinesOptions
  | node.AtomicOptions
  | node.CreateOptions
  | node.FollowLinesOptions
  | node.ProgressOptions
  | node.ReadBlocksOptions
  | node.ReadLinesOptions
  | node.ReadTextOptions
  | node.ReplaceInFileOptions
  | node.RewriteLinesOptions
  | node.WriteAtomicOptions
  | node.WriteLinesOptions
  | text.DecodeOptions
  | text.LinesOptions
  | text.MatchOptions
  | text.ReplaceOptions
  | text.RuleOptions
  | text.SplitOptions
  | text.TokenizerOptions<object>;

export const refusing: never[] = [] as Refusing<Options>[];

declare const maybe: number | undefined;
AsyncLazy.of(1).mapConcurrent(String, { concurrency: 1, timeoutMs: maybe, retry: undefined });
Lazy.zip([[1]], { mode: undefined, padding: undefined });
paginate({ start: undefined, getPage: () => 1, next: () => null, maxPages: maybe });
