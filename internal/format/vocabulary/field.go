// Package vocabulary knows the names that people give to the fields of a task. It
// serves the headers of tables and the keys of JSON and YAML alike, so a name that
// works in one format works in all.
//
// [Parse] splits a name such as "Max. execution time (µs)" into words, takes off
// the unit and qualifiers such as "max", and looks up what is left.
package vocabulary

// A Field is something that a file can say about a task.
type Field uint8

// The fields. Those from Arrival to Lag are times.
const (
	Unknown Field = iota

	Arrival
	Duration
	Deadline
	Period
	Jitter        // the name does not say which of the next two
	ReleaseJitter // how late a job may arrive
	StartJitter   // how much the starts of a task's jobs may differ
	FixedStart
	LatestStart
	Setup // time that the task takes beyond its duration
	Lag   // the delay after each of the task's predecessors

	Rate // the inverse of a period
	Name
	Job       // tells apart the rows of one name, or groups operations
	Operation // a step of a job
	Processor
	Width
	Exclusive
	Shared
	After    // predecessors
	Before   // successors
	Excludes // tasks that may not overlap this one
	Alone    // yes or no: no other task may overlap this one
	Need     // an amount of a pool
	Note     // describes the task, and constrains nothing

	Fields // their count
)

var fieldNames = [Fields]string{
	Unknown: "unknown", Arrival: "arrival", Duration: "duration", Deadline: "deadline", Period: "period",
	Jitter: "jitter", ReleaseJitter: "release-jitter", StartJitter: "start-jitter", FixedStart: "fixed-start",
	LatestStart: "latest-start", Setup: "setup", Lag: "lag", Rate: "rate", Name: "name", Job: "job",
	Operation: "operation", Processor: "processor", Width: "width", Exclusive: "exclusive", Shared: "shared",
	After: "after", Before: "before", Excludes: "excludes", Alone: "alone", Need: "need", Note: "note",
}

// String returns the field's name as --column spells it.
func (f Field) String() string { return fieldNames[f] }

// IsTime reports whether the field is a point in time or a length of time.
func (f Field) IsTime() bool { return f >= Arrival && f <= Lag }

// IsInstant reports whether the field is a point in time, and so may be a date.
func (f Field) IsInstant() bool {
	return f == Arrival || f == Deadline || f == FixedStart || f == LatestStart
}
