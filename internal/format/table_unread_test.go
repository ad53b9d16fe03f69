package format_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

// Each entry is a header, and its cells in the rows of the tasks a, b and c.
const (
	harmlessColumns = `
		Owner=ann,ann,bob|Notes=slow one,,needs a look|Comment=serial port test,x,|
		Description=runs alone at night and does much more,b,c|Priority=1,2,3|Ticket=1234,88,91|Team=core,db,core|
		Maintainer=ann,,ann|Author email=a@b.c,a@b.c,|Category=db,db,|Type=unit,unit,e2e|Colour=red,red,|
		Story points=3,5,8|Lines of code=120,300,44|Cost centre=4711,4711,4712|Cost center=4711,4711,4712|
		Last run=2027-01-04,2027-01-05,2027-01-04|Created=2027-01-04,2027-01-05,2027-01-04|
		Last modified=2027-01-04 10:00,,|Date added=2027-01-04,2027-01-05,|Version=1.2,1.3,2.0|Release notes=x y,,z|
		Release version=1.2,1.2,1.3|Responsible=Ann,Ann,|Who=Ann,Ann,|Contact person=Ann,Ann,Bob|
		Engineer=Ann,Ann,Bob|Developer=Ann,,Ann|Tester=Ann,Ann,|Requested by=Ann,Ann,Bob|Approved by=Ann,Ann,|
		Written by=Ann,Ann,|Customer=Acme,Acme,|Customer order=4500012,4500013,4500012|PO=4500012,4500013,4500019|
		Invoice=90001,90002,90007|Part number=100,200,300|Material=steel,steel,alu|Location=Berlin,Berlin,Rome|
		Site=north,north,south|Link=http://a/1,http://a/2,|Source file=a.c,a.c,b.c|Function=foo,bar,baz|
		Flaky=yes,no,no|Critical=yes,no,yes|Safety level=1,2,2|Done=x,,x|Status=open,open,done|% complete=10,50,0|
		Price (€)=10,20,30|Revenue=100,200,300|Weight=1,2,3|Weight (kg)=1,2,3|Utilization=0.1,0.2,0.3|
		Code size (KB)=12,20,30|Stack size=512,1024,512|Failures=0,1,3|Failure rate=0.1,0,0.2|Coverage=80,90,70|
		Retries=0,1,2|Jira=AB-1,AB-2,AB-1|Requirement=REQ-1,REQ-2,REQ-1|Requirement ID=12,13,12|
		Deadline type=hard,soft,hard|Machine owner=Ann,Ann,Bob|Slack channel=#a,#a,#b|Sprint=1,1,2|Quarter=Q1,Q1,Q2|
		Year=2026,2027,2027|Room notes=x y,x y,|Reviewed on=2027-01-04,,|Remarks=after lunch,,|Bemerkung=neu,neu,|
		Why=because,so,|Tags=slow,slow,|Labels=a;b,a,|Language=go,go,c|Platform=linux,linux,mac|Area=net,net,|
		Feature=login,login,|Folder=a/b,a/b,|Test ID=11,12,17|Line no=10,200,31|Assertions=3,4,10|Budget ($)=1,2,3|
		Dept=ops,ops,|Extension=4411,4412,4411|Free text=hello there,,|Rationale=a b,,|Origin=legacy,legacy,new|
		Kind=a,a,b|Task type=Periodic,Sporadic,Periodic|Std dev=0.1,0.2,0.1|Actual duration=3,4,5|
		Prev duration=3,4,5|Owner name=Ann,Ann,|Email=a@b,a@b,|Phone=5551234,5551234,|Risk=high,low,high|
		Business value=3,5,8|Added=2027-01-04,,|Since=v1,v1,|Bug count=1,2,3|Nice to have=yes,no,no|
		Code owner=ann,ann,|Test owner=a1,a1,|Build owner=x1,x1,|On call=Ann,Ann,Bob|Lead=Ann,Ann,|
		Group owner=a1,a1,|Owner group=infra,infra,|Source=jira,jira,|Purpose=x y,,|Last result=pass,pass,fail|
		Pass rate=0.9,0.8,1|Customer ref=12,13,15|Drawing=D-1,D-1,D-2|Batch size=10,20,30`

	doubtfulColumns = `
		Cutoff=5,6,7|Ship by=5,6,7|ETA=5,6,7|Target date=2027-01-04,2027-01-05,2027-01-06|Expires=5,6,7|
		SLA (h)=5,6,7|Limit=5,6,7|Time limit=5,6,7|Max response=5,6,7|Wanted=5,6,7|Not later than=5,6,7|Latest=5,6,7|
		Test deadline=5,6,7|Project deadline=5,6,7|Team deadline=5,6,7|Soft deadline=5,6,7|
		Last acceptable finish=5,6,7|Must wait for=,a,b|Inputs=,a,a;b|Parent=,a,a|Blocker=,a,a|Waits on=,a,a|
		Then=b,c,|Warm-up=1,1,1|Changeover=1,2,1|Tool change (min)=1,2,1|Total setup=1,2,1|Average setup=1,2,1|
		Mean changeover time=1,2,1|Soak hours=1,2,1|Bake duration=1,2,1|Context switch=1,1,1|Travel=1,2,3|
		Lead time=1,2,3|Vendor lead time=1,2,3|Min gap=1,2,3|File lock=x,x,|Lock file=x,x,|Lock path=x,x,|
		Serial=yes,no,yes|Serial only=x,,x|Parallel=no,yes,yes|Can run in parallel=no,yes,yes|Thread safe=no,yes,yes|
		Isolation=full,,full|Exclusion set=1,1,2|Clashes with=b,a,|Avoid=b,a,|Not alongside=b,a,|Fixture=f,f,g|
		Test rig=r1,r1,r2|Uses=db,db,|Needs DB=yes,yes,no|Shared state=x,x,|Port=8080,8080,9090|Device ID=1,1,2|
		Tool number=1,1,2|Machine type=m,m,n|Resource type=m,m,n|Host=h1,h1,h2|Where=oven1,oven1,oven2|
		Pin=core0,core0,core1|Zone=oven,oven,kiln|Slots=2,1,4|Threads=2,1,4|Ranks=2,1,4|MPI ranks=2,1,4|Procs=2,1,4|
		Nodes=2,1,4|RAM (GB)=2,1,4|Peak memory=2,1,4|Memory size=2,1,4|Licences=2,1,1|Crew size=2,1,4|
		Team size=2,1,4|People=2,1,4|Power (kW)=2,1,4|Load=2,1,4|Ovens=2,1,1|Number of ovens=2,1,1|Total cores=2,1,4|
		When=morning,evening,|Scheduled start=1,2,3|Planned start=1,2,3|Material available=1,2,3|Every=10,20,10|
		Every (ms)=10,20,10|Cadence=10,20,10|Refresh=10,20,10|Schedule=daily,daily,hourly|
		Cron=0 * * * *,5 * * * *,0 1 * * *|Window=09:00-10:00,09:00-11:00,|Hours=09:00-10:00,09:00-11:00,|
		Sequence=1,2,3|Run order=2,1,3|Stage=build,test,test|Shift=day,night,day|Mode=serial,parallel,serial|
		Markers=serial,,serial|Type=serial,parallel,serial|Concurrency=1,,1|Concurrency key=k,k,|Queue=q1,q1,q2|
		Lane=l1,l1,l2|Chain=c1,c1,c2|Tolerance=1,2,1|Blocking time=1,1,2|Time=1,2,3|
		Final date=2027-01-04,2027-01-05,2027-01-06|Date=2027-01-04,2027-01-05,2027-01-06|Deadline score=5,6,7|
		Shared file=f,f,|Database name=d,d,e|Depends on file=,a,a|Assigned operator=x,x,y|Eligible hosts=h1;h2,h1,h2|
		Keep apart=g,g,|Same machine as=,a,a|Delay before=1,2,3|Response deadline=5,6,7|Completion=5,6,7|
		Resolve within=5,6,7|Finished by=5,6,7|Deadline (last)=5,6,7|Load time=1,2,1|Unload time=1,2,1`
)

func eachColumn(entries string, check func(header, table string)) {
	for entry := range strings.SplitSeq(entries, "|") {
		header, values, _ := strings.Cut(strings.TrimSpace(entry), "=")
		cells := strings.Split(values, ",")
		check(header, fmt.Sprintf("Name,Duration,%s\na,2,%s\nb,3,%s\nc,4,%s\n", header, cells[0], cells[1], cells[2]))
	}
}

func checkIgnored(t *testing.T, header, table string, o format.Options) {
	t.Helper()
	input, _, err := read(table, o)
	if err != nil {
		t.Errorf("%s: %v", header, err)
	} else if got := sketch(input.Problem); got != "[0]; a 0+2; b 0+3; c 0+4" || !slices.Equal(input.Ignored, []string{header}) {
		t.Errorf("%s: read as %s, ignoring %q", header, got, input.Ignored)
	}
}

func TestHarmlessColumnsPass(t *testing.T) {
	eachColumn(harmlessColumns, func(header, table string) { checkIgnored(t, header, table, format.Options{}) })
}

var offeredField = regexp.MustCompile(`--column "?([a-z-]+)=`)

// A column in doubt is refused, and each flag that the refusal offers ends the doubt.
func TestDoubtfulColumnsAreRefused(t *testing.T) {
	eachColumn(doubtfulColumns, func(header, table string) {
		_, _, err := read(table, format.Options{})
		if err == nil || !strings.Contains(err.Error(), "ignore="+header) {
			t.Errorf("%s: got %v", header, err)
			return
		}
		checkIgnored(t, header, table, columns("ignore", header))
		for _, offer := range offeredField.FindAllStringSubmatch(err.Error(), -1) {
			input, _, again := read(table, columns(offer[1], header))
			if again != nil && again.Error() == err.Error() || offer[1] != "ignore" && len(input.Ignored) > 0 {
				t.Errorf("%s, read as the %s: %v, ignoring %q", header, offer[1], again, input.Ignored)
			}
		}
	})
}

func TestJudgingByCells(t *testing.T) {
	const two = "[0]; a 0+1; b 0+2"
	checkSamples(t, []sample{
		{name: "numbers in any language", text: "name,cost,deadline,Anlaufzeit\na,1,9,2\n", refusal: "--column setup=Anlaufzeit"},
		{name: "numbers with no header", text: "2 10 8\n3 20 9\n", options: columns("duration", "1", "period", "2"), refusal: "--column deadline=3"},
		{name: "zeros", text: "name,cost,Zeta\na,1,0\nb,2,0\n", want: two},
		{name: "codes", text: "name,cost,Zeta\na,1,70012\nb,2,70044\n", want: two},
		{name: "codes that could be times", text: "name,cost,Zeta\na,10000,70012\nb,20000,70044\n", refusal: "--column deadline=Zeta"},
		{name: "the rows' numbers", text: ",name,cost\n0,a,1\n1,b,2\n", want: two},
		{name: "a label in every row", text: "name,cost,Zeta\na,1,u\nb,2,u\n", want: two},
		{name: "a label in some rows", text: "name,cost,Zeta\na,1,u\nb,2,u\nc,1,\n", refusal: "--column exclusive=Zeta"},
		{name: "a note about order", text: "name,cost,Notes\na,1,run after b\nb,2,\n", want: two, warning: `says "run after b"`},
		{name: "an order in words", text: "name,cost,Zeta\na,1,run after b\nb,2,\n", refusal: "in order in words"},
		{name: "rows that sum up", text: "WBS,name,cost\n1,all,2\n1.1,a,2\n", refusal: "rows that sum up others"},
		{name: "a time for each piece", text: "Order,Qty,Time per unit\na,50,2\n", refusal: "multiply the duration"},
		{name: "several in doubt", text: "name,cost,Cores,Zeta,Eta\na,1,2,3,4\n", refusal: "2 more columns are in doubt"},
		{name: "a deadline in a title", text: "Deadline: 10\nname,cost\na,1\n", refusal: "a deadline for all the tasks"},
		{name: "a deadline in a footnote", text: "name,cost\na,1\n\nDeadline: 10\n", refusal: "line 4"},
		{name: "a second deadline", text: "name,cost,Due,Ship by\na,1,9,5\n", refusal: `--column "deadline=Ship by" --column deadline=Due`},
		{name: "two deadlines", text: "name,cost,Due,Ship by\na,1,9,5\nb,1,4,7\n", options: columns("deadline", "Due", "deadline", "Ship by"), want: "[0]; a 0+1<5; b 0+1<4"},
		{name: "a job's ID and a period", text: "Job ID,Name,Release,cost,Due,Period\n1,a,0,1,4,5\n2,b,0,1,4,10\n", want: "[0]; a#1#0 0+1<4; a#1#1 5+1<9; b#2#0 0+1<4"},
		{name: "cells that look like a header", text: "Test,Duration,Module\na,1,core\nb,2,core\n", want: two},
	})
}
