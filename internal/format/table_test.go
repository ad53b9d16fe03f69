package format_test

import (
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

func columns(pairs ...string) format.Options {
	o := format.Options{Columns: make(map[string]string)}
	for i := 0; i < len(pairs); i += 2 {
		o.Columns[pairs[i+1]] = pairs[i]
	}
	return o
}

func TestHeaders(t *testing.T) {
	const once, periodic = "[0]; a 1+2<9", "[0]; a#0 0+2<4"
	checkSamples(t, []sample{
		{name: "ours", text: "name,arrival,duration,deadline\na,1,2,9\n", want: once},
		{name: "any case and order", text: "DEADLINE,wcet,Release,ID\n9,2,1,a\n", want: once},
		{name: "several words", text: "Task Name,Release Time,Execution Time,Due Date\na,1,2,9\n", want: once},
		{name: "camel and snake", text: "taskName,ready_time,execTime,abs_deadline\na,1,2,9\n", want: once},
		{name: "run together", text: "TASKNAME,ARRIVALTIME,EXECUTIONTIME,RELATIVEDEADLINE\na,1,2,8\n", want: once},
		{name: "CPU time", text: "Process,Offset,CPU time,Deadline\na,1,2,9\n", want: once},
		{name: "symbols", text: "Task,C,T,D\na,2,5,4\n", want: periodic},
		{name: "subscripts", text: "Task,C_i,Ti,D_i\na,2,5,4\n", want: periodic},
		{name: "symbols in brackets", text: "Task,WCET (C),Period (T),Deadline (D)\na,2,5,4\n", want: periodic},
		{name: "symbols are owned up to", text: "Task,$C_i$,T,D\na,2,5,4\n", want: periodic, warning: `"T" as the period, "D" as the deadline`},
		{name: "a name and its symbol", text: "Task,Execution time (WCET),Period (Ti),Hard deadline (D_i)\na,2,5,4\n", want: periodic},
		{name: "plain words", text: "Activity,Release date,Estimated duration,Complete by\na,1,2,9\n", want: once},
		{name: "wordy lists", text: "name,cost,Assigned core,Resources used,Shared locks\na,1,1,x,y\n", want: "[1]; a 0+1 @1 !x ~y"},
		{name: "a processing element", text: "TaskID,Jitter,BCET,WCET,Period,Deadline,PE\na,0,1,2,5,4,1\n", want: "[1]; a#0 0+2<4 @1"},
		{name: "a unit in the middle", text: "name,WCET (us) max,Deadline [ms] (relative),Arrival (ms)\na,250,1,1\n", want: "[0] us; a 1000+250<2000"},
		{name: "units with no name", text: "name,WCET (time units)\na,1\n", want: "[0]; a 0+1"},
		{name: "multiples of a unit", text: "name,WCET (0.1 ms)\na,1\n", options: columns("duration", "WCET (0.1 ms)"), refusal: "multiples of a unit"},
		{name: "merged cells", text: "name,WCET,,Period,Deadline\n,min,max,,\na,1,2,5,4\n", want: periodic},
		{name: "a price", text: "name,Cost ($),Time\na,100,2\n", want: "[0]; a 0+2"},
		{name: "perhaps a price", text: "name,Cost,Hours\na,100,2\n", refusal: "--column duration=Hours"},
		{name: "period or priority", text: "name,P,C\na,5,2\n", refusal: "--column period=P"},
		{name: "release or response", text: "name,C,T,R\na,2,5,3\n", refusal: "--column arrival=R"},
		{name: "jitter's symbol", text: "name,C,T,J\na,2,5,1\n", want: "[0]; a#0 1+2<5"},
		{name: "another language", text: "Tehtävä;Kesto\na;1\n", refusal: `the columns are "Tehtävä", "Kesto"`},
		{name: "a name beats an ID", text: "ID,Name,Offset,Cost,Deadline\n7,a,1,2,9\n", want: once, warning: `ignoring columns: "ID"`},

		{name: "worst cost", text: "name,BCET,WCET,period,deadline\na,1,2,5,4\n", want: periodic},
		{name: "worst cost beside a plain one", text: "name,wcet_min,wcet,period,deadline\na,1,2,5,4\n", want: periodic},
		{name: "two criticalities", text: "name,C(LO),C(HI),period,deadline\na,1,2,5,4\n", want: periodic},
		{name: "a range in a cell", text: "name,cost\na,1-2\nb,\"[1, 2.5]\"\n", want: "[0]; a 0+2; b 0+2.5"},
		{name: "a range that falls", text: "name,cost\na,3-2\n", refusal: `"3-2" is not a time`},
		{name: "0 for the other period", text: "name,wcet,Period,Min interarrival,deadline\na,2,0,5,4\nb,2,5,0,4\n", want: periodic + "; b#0 0+2<4"},
		{name: "latest arrival", text: "name,Earliest arrival,Latest arrival,cost,deadline\na,0,1,2,9\n", want: once},
		{name: "shortest period", text: "name,wcet,Period min,Period max,deadline\na,2,5,50,4\n", want: periodic},
		{name: "only the best case", text: "name,costmin\na,1\n", refusal: "is the best case"},
		{name: "only the best case in a row", text: "name,BCET,WCET\na,1,\n", want: "[0]; a 0+1", warning: "line 2 gives no worst case"},
		{name: "minutes", text: "name,Duration (min)\na,1\n", want: "[0] min; a 0+1"},

		{name: "ignored columns are named", text: "name,cost,Owner,\na,2,x,y\n", want: "[0]; a 0+2", warning: `ignoring columns: "Owner", number 4`},
		{name: "an amount is no list", text: "name,cost,Lock time,Max cores\na,2,1,4\n", want: "[0]; a 0+2", warning: `"Lock time", "Max cores"`},
		{name: "chosen", text: "Was,Ab,Dauer,Bis\na,1,2,9\n", options: columns("name", "Was", "arrival", "ab", "duration", "Dauer", "deadline", "Bis"), want: once},
		{name: "chosen over a usual one", text: "name,cost,Slow\na,1,2\n", options: columns("duration", "Slow"), want: "[0]; a 0+2"},
		{name: "chosen and absent", text: "name,cost\na,1\n", options: columns("deadline", "Due"), refusal: `--column names "due"`},
		{name: "chosen as no field", text: "name,cost\na,1\n", options: columns("colour", "cost"), refusal: `unknown field "colour"`},
		{name: "two of a kind", text: "name,duration,WCET\na,1,2\n", refusal: "both give the duration"},
		{name: "no duration", text: "name,deadline\na,1\n", refusal: "--column duration=HEADER"},
		{name: "no header", text: "a,1,2\n", refusal: "no header names the columns"},
		{name: "spaces for separators", text: "name cost deadline\na 1 2\n", want: "[0]; a 0+1<2"},
	})
}

// A constraint that is passed over would make a wrong schedule look valid.
func TestUnreadConstraints(t *testing.T) {
	const named = "name,cost,Vorgänger\na,1,\nb,1,a\nc,1,a;b\n"
	ignoring := format.Options{IgnorePrecedence: true}
	checkSamples(t, []sample{
		{name: "misspelt", text: "name,cost,Dealdine\na,1,5\n", refusal: "--column deadline=Dealdine"},
		{name: "wordy", text: "name,cost,Deadline of the order\na,1,5\n", refusal: "may state a constraint"},
		{name: "one more resource", text: "name,cost,Resource,Resource 2\na,1,x,y\n", refusal: `--column "exclusive=Resource 2"`},
		{name: "parallelism", text: "name,cost,Parallelism\na,1,2\n", refusal: "several processors at once"},
		{name: "a description", text: "name,C,WCRT,Processor load\na,1,2,0.5\n", want: "[0]; a 0+1"},
		{name: "end", text: "name,start,cost,End\na,0,1,5\n", refusal: "--column deadline=End"},
		{name: "end beside a deadline", text: "name,cost,End,deadline\na,1,5,9\n", want: "[0]; a 0+1<9"},
		{name: "latest start", text: "name,cost,Latest start time\na,1,5\n", want: "[0]; a 0+1<6"},
		{name: "frequency", text: "name,cost,Frequency\na,1,50\n", refusal: "may make the tasks periodic"},
		{name: "ignored on request", text: "name,cost,End\na,1,5\n", options: columns("ignore", "End"), want: "[0]; a 0+1"},

		{name: "precedence", text: "name,cost,Depends on\na,1,\nb,1,a\n", want: "[0]; a 0+1; b 0+1 ^a"},
		{name: "precedence ignored", text: "name,cost,After\na,1,\nb,1,a\n", options: ignoring, want: "[0]; a 0+1; b 0+1", warning: "the schedule may break it"},
		{name: "precedence that is empty", text: "name,cost,Predecessors\na,1,\nb,1,-1\n", want: "[0]; a 0+1; b 0+1"},
		{name: "precedence by content", text: named, refusal: `line 3: column "Vorgänger" names other tasks; give --column after=Vorgänger`},
		{name: "precedence by content ignored", text: named, options: ignoring, want: "[0]; a 0+1; b 0+1; c 0+1", warning: "the schedule may break it"},
		{name: "precedence by number", text: "id,cost,Parent task ID\n1,1,\n2,1,1\n", refusal: "names other tasks"},
		{name: "Dependencies beside Triggers", text: "name,cost,Dependencies,Triggers\na,1,1,\n", want: "[0]; a 0+1 !1"},
		{name: "numbers are no references", text: "id,cost,Priority\n1,1,2\n2,1,1\n", want: "[0]; 1 0+1; 2 0+1"},
		{name: "a group is no reference", text: "name,cost,Group\na,1,a\nb,1,a\n", want: "[0]; a 0+1; b 0+1"},
		{name: "a file of precedence", text: "Predecessor TID,Predecessor JID,Successor TID,Successor JID\n1,1,1,2\n", refusal: "states precedence"},
		{name: "Dependency beside Trigger", text: "name,cost,Dependency,Trigger\na,1,1;2,\n", want: "[0]; a 0+1 !1 !2", warning: "exclusive use"},
		{name: "Dependency alone", text: "name,cost,Dependency\na,1,1\n", refusal: "--column exclusive=Dependency"},
	})
}

func TestRows(t *testing.T) {
	checkSamples(t, []sample{
		{name: "none", text: "name,cost,deadline,period,core,shared\na,1,-1,-1,-1,-1\nb,1,,n/a,any,none\nc,1,-,inf,*,[]\n", want: "[0]; a 0+1; b 0+1; c 0+1"},
		{name: "infinity", text: "name,cost,deadline\na,1,inf\n", want: "[0]; a 0+1"},
		{name: "no names", text: "cost\n1\n2\n", want: "[0]; task1 0+1; task2 0+2"},
		{name: "quotes", text: "name,cost\n\"a, \"\"b\"\"\",1\n", want: `[0]; a, "b" 0+1`},
		{name: "comments and a repeated header", text: "name,cost\n# fast\na,1\nname,cost\n#2,1\n", want: "[0]; a 0+1; #2 0+1"},
		{name: "Markdown", text: "| name | cost |\n|:--|---:|\n| a | 1 |\n", want: "[0]; a 0+1"},
		{name: "a row of units", text: "name,cost,deadline\n,us,ms\na,250,1\n", want: "[0] us; a 0+250<1000"},
		{name: "a row of no units", text: "name,cost,deadline\n,-,-\na,1,2\n", want: "[0]; a 0+1<2"},
		{name: "a short row", text: "name,cost,deadline\na,1\nb,1,5\n", want: "[0]; a 0+1; b 0+1<5", warning: "line 2 has fewer cells"},
		{name: "a long row", text: "name,cost\na,1,5\n", refusal: "line 2: the row has 3 cells"},
		{name: "lined up with tabs", text: "name\tcost\t\tperiod\na\t1\t5\n", refusal: "not several to line them up"},
		{name: "rows in quotes", text: "\"name,cost\"\n\"a,1\"\n", refusal: "the whole row is in quotes"},
		{name: "cut off in a row", text: "name,cost,deadline\na,1,5\nb,1", refusal: "line 3: the file stops"},
		{name: "cut off in a quote", text: "name,cost\na,1\n\"b", refusal: "line 3: a quote is never closed"},
		{name: "a task above the header", text: "z,1,9\nname,cost,deadline\na,1,5\n", refusal: "line 1 looks like a task"},
		{name: "a total", text: "name,cost\na,1\nb,2\nTotal,3\n", want: "[0]; a 0+1; b 0+2", warning: "below the table, from line 4"},
		{name: "a total that is none", text: "name,cost\na,1\nb,2\nTotal,4\n", refusal: "looks like a sum"},
		{name: "perhaps a total", text: "name,cost\na,1\nb,2\n,3\n", want: "[0]; a 0+1; b 0+2; task3 0+3", warning: "line 4 is read as a task"},
		{name: "a footnote", text: "name,cost\na,1\nTimes are in ms\n", refusal: "begin it with #"},
		{name: "a deadline that looks relative", text: "name,arrival,cost,deadline\na,9,1,5\n", want: "[0]; a 9+1<5", warning: "--column relative-deadline=deadline"},
		{name: "and is said to be", text: "name,arrival,cost,deadline\na,9,1,5\n", options: columns("relative-deadline", "deadline"), want: "[0]; a 9+1<14"},
		{name: "two origins in a column", text: "name,offset,cost,period,deadline\na,0,1,9,9\nb,2,1,,5\n", want: "[0]; a#0 0+1<9; b 2+1<5", warning: "line 3 has no period"},
		{name: "a duplicate", text: "name,cost\na,1\n\na,2\n", refusal: `line 4: duplicate task name "a", first used at line 2`},
		{name: "negative", text: "name,cost\na,-2\n", refusal: `line 2, column "cost": duration -2 is negative`},
		{name: "not a time", text: "name,cost\na,#DIV/0!\n", refusal: `"#DIV/0!" is not a time`},
		{name: "no tasks", text: "name,cost\n", refusal: "a header and no tasks"},
		{name: "nothing", text: " \n", refusal: "the file is empty"},
	})
}

func TestNumbers(t *testing.T) {
	checkSamples(t, []sample{
		{name: "decimals", text: "name,arrival,cost,deadline\na,0.1,0.2,2240.0\n", want: "[0]; a 0.1+0.2<2240"},
		{name: "decimal commas", text: "name;cost;deadline\na;0,6;1,250\n", want: "[0]; a 0+0.6<1.25"},
		{name: "exponents", text: "name,cost,deadline\na,1e-3,1.5E+03\n", want: "[0]; a 0+0.001<1500"},
		{name: "groups shown by others", text: "name;cost;deadline\na;0,5;1.250\n", want: "[0]; a 0+0.5<1250"},
		{name: "groups by themselves", text: "name\tcost\tdeadline\na\t1 000\t1,250,000\n", want: "[0]; a 0+1000<1250000"},
		{name: "ambiguous", text: "name,cost\na,\"1,250\"\n", refusal: "--decimal"},
		{name: "ambiguous, and told", text: "name,cost\na,\"1,250\"\n", options: format.Options{Decimal: "point"}, want: "[0]; a 0+1250"},

		{name: "a clock", text: "name,cost,deadline\na,0:01:30.5,2:00:00\n", want: "[0] s; a 0+90.5<7200"},
		{name: "half a clock", text: "name,cost\na,1:30\n", refusal: "hours and minutes, or minutes and seconds"},
		{name: "a date", text: "name,cost,due\na,1,24.12.2025\n", refusal: "give --start DATE"},
		{name: "quoted as written", text: "name;cost\na;ca. 1,5\n", refusal: `"ca. 1,5" is not a time`},
		{name: "units in cells", text: "name,cost,deadline\na,250us,2 ms\n", want: "[0] us; a 0+250<2000"},
		{name: "a header's unit", text: "name,cost,Deadline (ms)\na,250µs,2\nb,1,3\n", want: "[0] ms; a 0+0.25<2; b 0+1<3", warning: "taken to be in ms"},
		{name: "a column of units", text: "name,cost,deadline,Unit\na,1,5,us\nb,1,5,ms\n", want: "[0] us; a 0+1<5; b 0+1000<5000"},
		{name: "units for each time", text: "name,WCET,Deadline,Deadline unit,WCET unit\na,100,5,ms,us\n", want: "[0] us; a 0+100<5000"},
		{name: "units after each time", text: "name,WCET,Unit,Deadline,Unit\na,100,us,5,ms\n", want: "[0] us; a 0+100<5000"},
		{name: "a bad unit in a column", text: "name,cost,Time unit\na,1,us\nb,1,uss\n", refusal: `line 3, column "cost": duration in column "Time unit", unknown unit`},
		{name: "units of a firm", text: "name,cost,Unit\na,1,Sales\n", want: "[0]; a 0+1", warning: `ignoring columns: "Unit"`},
		{name: "units run on", text: "name,wcetus,deadlinems\na,250,2\n", want: "[0] us; a 0+250<2000"},
		{name: "bare among units", text: "name,cost,deadline\na,250us,2\n", refusal: "--unit"},
		{name: "bare, and told", text: "name,cost,deadline\na,250us,2\n", options: format.Options{Unit: "ms"}, want: "[0] ms; a 0+0.25<2"},
		{name: "units that do not convert", text: "name,cost,deadline\na,5 cycles,2ms\n", refusal: "cannot be given exactly"},
		{name: "floating point's dust", text: "name,cost,deadline\na,0.30000000000000004,20\n", want: "[0]; a 0+0.300000001<20", warning: "is rounded"},
	})
}

func TestLists(t *testing.T) {
	four := format.Options{Processors: 4}
	checkSamples(t, []sample{
		{name: "separators", text: "name,cost,exclusive,shared\na,1,x;y,\"u, v\"\nb,1,r1 r2,\"['u', 'v']\"\n", want: "[0]; a 0+1 !x !y ~u ~v; b 0+1 !r1 !r2 ~u ~v"},
		{name: "two spellings", text: "name,cost,exclusive\na,1,bus\nb,1,Bus\n", refusal: "differs only in case"},
		{name: "two spellings of a number", text: "name,cost,core\na,1,1\nb,1,01\n", refusal: "differs only in"},
		{name: "read and written", text: "name,cost,Reads,Writes\na,1,x;y,x\n", want: "[0]; a 0+1 !x ~y", warning: "holds it once"},
		{name: "modes in names", text: "name,cost,Resources\na,1,bus (r)\nb,1,bus (w)\n", refusal: "one resource in two modes"},
		{name: "notes in names", text: "name,cost,Resources\na,1,bus:2\nb,1,bus\n", refusal: "--pool bus=CAPACITY"},
		{name: "shared, and nothing exclusive", text: "name,cost,Shared resources\na,1,bus\n", want: "[0]; a 0+1 ~bus", warning: "its holders may overlap"},
		{name: "name or list", text: "name,cost,exclusive\na,1,bus\nb,1,bus dma\n", refusal: "may be one name or a list"},
		{name: "flags for names", text: "name,cost,exclusive\na,1,yes\n", refusal: "--column alone=exclusive"},

		{name: "named processors", text: "name,cost,CPU\na,1,cpu10\nb,1,cpu2\n", want: "[cpu2 cpu10]; a 0+1 @cpu10; b 0+1 @cpu2"},
		{name: "a count", text: "name,cost,core\na,1,2.0\nb,1,\n", options: four, want: "[0 1 2 3]; a 0+1 @2; b 0+1"},
		{name: "no count", text: "name,cost\na,1\n", want: "[0]; a 0+1", warning: "--processors"},
		{name: "counted from 1", text: "name,cost,core\na,1,4\n", options: four, want: "[1 2 3 4]; a 0+1 @4", warning: "numbered from 1"},
		{name: "beyond the count", text: "name,cost,core\na,1,7\n", options: four, refusal: `line 2: task "a": unknown processor "7"`},
		{name: "ranges", text: "name,cost,affinity\na,1,\"0-1,3\"\nb,1,[1..2]\n", options: four, want: "[0 1 2 3]; a 0+1 @0 @1 @3; b 0+1 @1 @2"},
		{name: "a range again", text: "name,cost,core\na,1,3\nb,1,0-2\nc,1,0-2\n", want: "[0 1 2 3]; a 0+1 @3; b 0+1 @0 @1 @2; c 0+1 @0 @1 @2"},
		{name: "a dash in a name", text: "name,cost,core\na,1,big-0\n", want: "[big-0]; a 0+1 @big-0"},
		{name: "a range too long", text: "name,cost,core\na,1,0-99999\n", refusal: "1 to 4096 processors"},
		{name: "a mask", text: "name,cost,affinity\na,1,0x3\n", refusal: "looks like a mask"},
		{name: "a count of cores", text: "name,cost,Cores\na,1,2\n", options: four, refusal: "--column width=Cores for a count"},
	})
}

func TestJobSets(t *testing.T) {
	const (
		header = "Task ID, Job ID, Arrival min, Arrival max, Cost min, Cost max, Deadline, Priority\n"
		rows   = "1, 1, 0, 3, 1, 2, 10, 1\n1, 2, 10, 10, 4, 5, 20, 1\n"
		want   = "[0]; T1J1 3+2<10; T1J2 10+5<20"
	)
	checkSamples(t, []sample{
		{name: "CSV", text: header + rows, want: want, warning: `"Priority"`},
		{name: "short headers", text: "TID, JID, Rmin, Rmax, Cmin, Cmax, DL, Prio\n" + rows, want: want},
		{name: "no header", text: rows, want: want, warning: "read as an nptest job set"},
		{name: "no header, and a title", text: "My jobs\n" + rows, want: want},
		{name: "no header, and types", text: "1,1,0,3,1,2,10,1,0\n1,2,10,10,4,5,20,1,0\n", want: want, warning: "number 9"},
		{name: "no header, and a bad cell", text: "1,1,0,3,1,x,10,1\n" + rows, refusal: `line 1, column "Cost max"`},
		{name: "gang jobs", text: "Task ID,Job ID,Cost,Deadline\n1,1,{1:2:3;2:1:2},10\n", refusal: "gang job"},
		{name: "a gang of one", text: "Task ID,Job ID,Cost per parallelism,Deadline\n1,1,{ 1:2:3 },10\n", want: "[0]; T1J1 0+3<10"},
		{name: "jobs with their task's period", text: "Task,Job,Arrival,Cost,Deadline,Period\n1,1,3,2,10,10\n1,2,10,5,20,10\n", want: want, warning: `ignoring columns: "Period"`},
	})
}
