package format_test

import (
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

func TestOrderInTables(t *testing.T) {
	const (
		chain   = "[0]; a 0+1; b 0+2 ^a"
		project = "ID,Task Name,Duration,Predecessors\n1,a,1 day,\n2,b,2 days,"
		shop    = "[m n]; x/1 0+1 @m; x/2 0+2 @n ^x/1; y/1 0+3 @n"
	)
	checkSamples(t, []sample{
		{name: "by name", text: "Step,Duration,Depends on\nb,2,a\na,1,\n", want: "[0]; b 0+2 ^a; a 0+1"},
		{name: "successors", text: "Task,Duration,Successors\na,1,b\nb,2,\n", want: chain},
		{name: "by ID", text: "ID,Name,Duration,After\n7,a,1,\n9,b,2,7.0\n", want: chain},
		{name: "an ID before a name", text: "ID,Name,Duration,After\n1,2,1,\n2,1,2,1\n", want: "[0]; 2 0+1; 1 0+2 ^2"},
		{name: "one name twice", text: "ID,Name,Duration,After\n1,a,1,\n2,a,2,1\n", want: "[0]; a (1) 0+1; a (2) 0+2 ^a (1)"},
		{name: "a task named like none", text: "Task,Duration,After\nNA,1,none\nb,2,NA\n", want: "[0]; NA 0+1; b 0+2 ^NA"},
		{name: "0 for none", text: "Task,Duration,After\n1,1,0\n2,2,1\n", want: "[0]; 1 0+1; 2 0+2 ^1"},
		{name: "lists", text: "Task,Duration,After\na,1,\nb,2,['a']\nc,3,a and B\n", want: chain + "; c 0+3 ^a ^b"},
		{name: "a column each", text: "Task,Duration,Pred1,Pred2\na,1,,\nb,2,a,\nc,3,a,b\n", want: chain + "; c 0+3 ^a ^b"},
		{name: "a comma in a name", text: "Task,Duration,After\n\"a, b\",1,\nc,2,\"a, b\"\n", want: "[0]; a, b 0+1; c 0+2 ^a, b"},
		{name: "a delay", text: project + "1FS+3 days\n", want: "[0] d; a 0+1; b 0+2 ^a+3"},
		{name: "from the start", text: project + "1SS\n", want: "[0] d; a 0+1; b 0+2 ^^a"},
		{name: "to the finish", text: project + "1FF\n", refusal: "is FF, which the model lacks"},
		{name: "a lead", text: project + "1FS-1 day\n", refusal: "negative delay"},
		{name: "a column of delays", text: "Task,Duration,After,Lag\na,1,,\nb,2,a,4\n", want: chain + "+4"},
		{name: "unknown", text: "Task,Duration,After\nbuild,1,\nb,2,biuld\n", refusal: `line 3, column "After": task "b" has the unknown predecessor "biuld"`},
		{name: "a circle", text: "Task,Duration,After\na,1,b\nb,1,a\n", refusal: `"a" before "b" before "a"`},
		{name: "OPAM", text: "Task ID,Task Name,WCET,Dependency,Trigger\n1,a,1,,2\n2,b,2,,\n", want: chain, warning: "--column after=Trigger"},
		{name: "a hash before an ID", text: "#,Task,Duration,After\n1,a,1,\n2,b,2,#1\n", want: chain},
		{name: "a delay or a list", text: "ID,Duration,After\n1,1,\n2,1,\n3,1,1+2\n", refusal: "may have a delay, or be a list"},
		{name: "within a project", text: "Project,Task,Duration,After\np,a,1,\nq,a,1,\nq,b,2,a\n", want: "[0]; p/a 0+1; q/a 0+1; q/b 0+2 ^q/a"},
		{name: "within a job", text: "Job,Task,Duration,After\np,a,1,\nq,a,1,\nq,b,2,a\n", want: "[0]; a#p 0+1; a#q 0+1; b#q 0+2 ^a#q"},
		{name: "tests of two classes", text: "classname,name,time\nu,a,1\nv,a,2\n", want: "[0]; u/a 0+1; v/a 0+2"},

		{name: "operations", text: "Job,Operation,Machine,Duration\nx,1,m,1\nx,2,n,2\ny,1,n,3\n", want: shop, warning: "assumed to run in the order"},
		{name: "a job named once", text: "Job,Operation,Machine,Duration\nx,1,m,1\n,2,n,2\ny,1,n,3\n", want: shop, warning: "the job above"},
		{name: "out of order", text: "Order,Step,Duration\nx,20,2\nx,100,3\nx,10,1\n", want: "[0]; x/20 0+2 ^x/10; x/100 0+3 ^x/20; x/10 0+1"},
		{name: "in any order", text: "Job,Op,Duration\nx,1,1\nx,2,2\n", options: format.Options{IgnorePrecedence: true}, want: "[0]; x/1 0+1; x/2 0+2"},
		{name: "with no numbers", text: "Job,Operation,Duration\nx,cut,1\nx,weld,2\n", refusal: "--column operation=Operation"},
		{name: "in the order of the rows", text: "Job,Operation,Duration\nx,weld,1\nx,cut,2\n", options: columns("operation", "Operation"), want: "[0]; x/weld 0+1; x/cut 0+2 ^x/weld"},
		{name: "tasks or operations", text: "job_id,task_id,machine,time\n0,0,m,1\n0,1,n,2\n1,0,n,3\n", refusal: "--column operation=task_id"},
		{name: "named tasks of a job", text: "Job,Task,Machine,Duration\nx,cut,m,1\nx,weld,n,2\n", refusal: "--column operation=Task"},
		{name: "and said to be in order", text: "Job,Task,Machine,Duration\nx,cut,m,1\nx,weld,n,2\n", options: columns("operation", "Task"), want: "[m n]; x/cut 0+1 @m; x/weld 0+2 @n ^x/cut"},
		{name: "named steps of an order", text: "Order,Step,Duration\nx,cut,1\nx,weld,2\n", refusal: "--column operation=Step"},
		{name: "phases", text: "name,cost,Phase\na,1,1\nb,1,2\nc,1,2\n", refusal: "--column operation=Phase"},
		{name: "stages", text: "name,cost,Phase\na,1,1\nb,1,2\nc,1,2\n", options: columns("operation", "Phase"), want: "[0]; a 0+1; b 0+1 ^a; c 0+1 ^a"},
		{name: "with no column", text: "Job,Machine,Duration\nx,m,1\nx,n,2\n", refusal: "a column named Operation"},
		{name: "a choice of machines", text: "Job,Op,Machine,Duration\nx,1,m,1\nx,1,n,2\n", refusal: "list them in one cell"},
	})
}

func TestDemandsInTables(t *testing.T) {
	four := format.Options{Processors: 4}
	pool := func(name, capacity string) format.Options {
		return format.Options{Pools: map[string]string{name: capacity}}
	}
	checkSamples(t, []sample{
		{name: "a width", text: "name,cost,Cores needed\na,1,4\nb,1,1\n", options: four, want: "[0 1 2 3]; a 0+1 *4; b 0+1"},
		{name: "a width and no count", text: "name,cost,NCPUS\na,1,4\n", refusal: "give the count with --processors"},
		{name: "cores in the cells", text: "name,cost,Cores\na,1,2 cores\n", options: four, want: "[0 1 2 3]; a 0+1 *2"},
		{name: "half a core", text: "name,cost,CPU count\na,1,0.5\n", refusal: "a whole number from 1"},
		{name: "sizes of gangs", text: "name,cost,CPU\na,1,1\nb,1,4\n", options: four, refusal: "--column width=CPU"},
		{name: "0 is no count", text: "name,cost,Cores\na,1,0\nb,1,2\n", options: four, want: "[0 1 2 3]; a 0+1 @0; b 0+1 @2"},

		{name: "a pool", text: "name,cost,RAM (GB)\na,1,6\n", options: pool("memory", "16GB"), want: "[0]; a 0+1 memory:6/16"},
		{name: "no capacity", text: "name,cost,Memory\na,1,6\n", refusal: "--pool memory=CAPACITY"},
		{name: "a plural", text: "name,cost,GPUs needed\na,1,2\n", options: pool("gpu", "3"), want: "[0]; a 0+1 gpu:2/3"},
		{name: "millicores", text: "name,cost,CPU\na,1,500m\n", options: pool("cpu", "2"), want: "[0]; a 0+1 cpu:5/20"},
		{name: "millicores are no names", text: "name,cost,CPU\na,1,500m\n", refusal: "--pool cpu=CAPACITY"},
		{name: "amounts in a list", text: "name,cost,Resources\na,1,crane:2;bus\nb,1,crane\n", options: pool("crane", "3"), want: "[0]; a 0+1 !bus crane:2/3; b 0+1 crane:1/3"},
		{name: "amounts beside a list", text: "name,cost,Resource,Amount\na,1,crane,2\n", options: pool("crane", "3"), want: "[0]; a 0+1 crane:2/3"},
		{name: "and no pool", text: "name,cost,Resource,Amount\na,1,crane,2\n", refusal: "--pool NAME=CAPACITY"},
		{name: "shares", text: "name,cost,Resources\na,1,saw[50%]\nb,1,saw\n", options: pool("saw", "1"), want: "[0]; a 0+1 saw:5/10; b 0+1 saw:10/10"},
		{name: "shares and no pool", text: "name,cost,Resources\na,1,saw[50%]\nb,1,saw\n", refusal: "--pool saw=CAPACITY"},
		{name: "amounts or numbers", text: "name,cost,Resources\na,1,3\nb,1,2\n", refusal: "--pool resources=CAPACITY"},

		{name: "a serial group", text: "name,cost,Serial group\na,1,db\nb,1,\n", want: "[0]; a 0+1 !db; b 0+1"},
		{name: "modes", text: "name,cost,R1\na,1,E\nb,1,S\nc,1,N\n", options: columns("exclusive", "R1"), want: "[0]; a 0+1 !R1; b 0+1 ~R1; c 0+1"},
		{name: "a column of modes", text: "name,cost,Resource,Access\na,1,db,write\nb,1,db,read\n", want: "[0]; a 0+1 !db; b 0+1 ~db"},
		{name: "Y and N are no resources", text: "name,cost,Exclusive\na,1,Y\nb,1,N\n", refusal: "--column alone=Exclusive"},
		{name: "nor is a lone Y", text: "name,cost,Exclusive\na,1,Y\nb,1,\n", refusal: "--column alone=Exclusive"},
		{name: "x may be a mark", text: "name,cost,Exclusive\na,1,x\nb,1,\n", want: "[0]; a 0+1 !x; b 0+1", warning: "--column alone=Exclusive"},
		{name: "group 0", text: "name,cost,Serial group\na,1,0\nb,1,0\nc,1,1\n", refusal: "may be a group or mean none"},
		{name: "cores beside memory", text: "name,cost,CPU,Memory\na,1,6,2\n", options: pool("memory", "9"), refusal: "--column width=CPU"},
		{name: "a run time for each piece", text: "name,Run time,Qty\na,5,100\n", refusal: "multiply the duration"},
		{name: "a latest end beside a deadline", text: "name,cost,Deadline,Max end\na,5,9,4\n", refusal: "--column \"deadline=Max end\""},
		{name: "minutes or a clock", text: "name,Duration (min),Release\na,01:30,09:00\n", refusal: "may be hours and minutes"},
		{name: "0 and 1 are no resources", text: "name,cost,Exclusive\na,1,1\nb,1,0\n", refusal: "--column alone=Exclusive"},
		{name: "marks", text: "name,cost,SPI\na,1,x\nb,1,\n", options: columns("exclusive", "SPI"), want: "[0]; a 0+1 !SPI; b 0+1"},
		{name: "tags", text: "name,cost,Tags\na,1,slow;serial\nb,1,slow\n", options: columns("exclusive", "Tags"), want: "[0]; a 0+1 !Tags; b 0+1"},
		{name: "alone", text: "name,cost,Parallel\na,1,no\nb,1,yes\n", options: columns("parallel", "Parallel"), want: "[0]; a 0+1 !running alone; b 0+1 ~running alone"},
		{name: "set-up and tear-down", text: "name,cost,Setup,Teardown\na,1,2,4\n", want: "[0]; a 0+7", warning: "is added"},
	})
}

func TestPeriodsInTables(t *testing.T) {
	const jitter = "name,WCET,Period,Jitter\na,1,10,2\n"
	checkSamples(t, []sample{
		{name: "Hz", text: "name,WCET (ms),Rate (Hz)\na,1,100\nb,1,50\n", want: "[0] ms; a#0 0+1<10; a#1 10+1<20; b#0 0+1<20"},
		{name: "Hz in cells", text: "name,WCET (us),Frequency\na,1,2 kHz\n", want: "[0] us; a#0 0+1<500"},
		{name: "Hz in a row of units", text: "name,WCET (us),Rate\n,,kHz\na,1,2\n", want: "[0] us; a#0 0+1<500"},
		{name: "per second", text: "name,WCET (ms),Rate (1/s)\na,1,50\n", want: "[0] ms; a#0 0+1<20"},
		{name: "Hz for a period", text: "name,WCET (ms),Period (s)\na,1,50 Hz\nb,1,1/50\n", options: format.Options{Unit: "ms"}, want: "[0] ms; a#0 0+1<20; b#0 0+1<20"},
		{name: "once", text: "name,WCET,Period,Deadline\na,1,0,8\nb,1,5,5\n", want: "[0]; a 0+1<8; b#0 0+1<5"},
		{name: "a fixed start", text: "name,WCET,Period,Fixed start\na,1,10,6\nb,1,10,-1\n", want: "[0]; a#0 0+1<10 =6; b#0 0+1<10"},
		{name: "strict in words", text: "name,WCET,Period,Type\na,1,10,strictly periodic\n", refusal: `"Start jitter"`},
		{name: "jitter", text: jitter, want: "[0]; a#0 2+1<10", warning: "--column start-jitter=Jitter"},
		{name: "jitter of the start", text: jitter, options: columns("start-jitter", "Jitter"), want: "[0]; a#0 0+1<10"},
	})
	input, warnings, err := read("name,WCET,Period,Start jitter\na,1,10,2\n", format.Options{Processors: 1})
	if err != nil {
		t.Fatal(err)
	}
	if series := input.Problem.Cycle.Series[0]; !series.BoundsStartJitter || series.StartJitter != 2 || warnings != "" {
		t.Errorf("read as %+v, with the warnings %q", series, warnings)
	}
}
