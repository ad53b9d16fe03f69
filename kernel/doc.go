// Package kernel is the contract that the rest of myopic is written against.
//
// A [Problem] lists processors, resources and tasks. A [Searcher] runs the
// search of Ramamritham, Stankovic and Shiah on it under some [Options], and
// fills in an [Outcome]. [Check] judges any [Schedule], whoever made it. A
// [Result] is the verdict that a user sees.
//
// Time is whole ticks, and intervals are half open: one task may start at the
// tick when another finishes.
package kernel
