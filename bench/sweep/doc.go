// Package sweep measures how often the search finds a schedule, over a grid of
// generator and search parameters.
//
// A [Grid] lists values for each [Parameter]. [New] expands grids into a [Sweep]
// with one row for each combination, and [Sweep.Run] fills in a [Table], which
// is written as CSV or drawn. A sweep may be split into shards, which [Merge]
// joins. [Sweep.RunToFile] also keeps what it has done, so that it can resume.
//
// Every count depends only on the grid and the number of sets: never on the
// machine, the variant, the workers, the shards or any interruption.
package sweep
