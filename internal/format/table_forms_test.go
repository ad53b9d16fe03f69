package format_test

import (
	"testing"

	"github.com/myopic-sched/myopic/internal/format"
)

func TestDatesInTables(t *testing.T) {
	const (
		header    = "Job,Duration,Release,Due\n"
		swappable = header + "a,1h,01/02/2027 09:00,03/02/2027 10:00\n"
	)
	checkSamples(t, []sample{
		{name: "dates", text: header + "a,3h,2027-01-04 10:00,2027-01-05 10:00\nb,2h,2027-01-04 09:00,\n", want: "[0] h; a 1+3<25; b 0+2"},
		{name: "day or month", text: swappable, refusal: "1 February 2027 or 2 January 2027? Give --date-order"},
		{name: "day first", text: swappable, options: format.Options{DateOrder: "dmy"}, want: "[0] h; a 0+1<49"},
		{name: "another date shows", text: header + "a,1d,01/02/2027,13/02/2027\n", want: "[0] d; a 0+1<12", warning: "the start of that day"},
		{name: "the clocks go forward", text: header + "a,1h,2027-03-28T00:30+01:00,2027-03-28T03:30+02:00\n", want: "[0] h; a 0+1<2"},
		{name: "one offset", text: header + "a,1h,2027-03-28T00:30Z,2027-03-28 03:30\n", refusal: "only one has an offset"},
		{name: "zones in a column", text: "Job,Duration,Due,Timezone\na,1h,09:00,UTC\nb,1h,09:00,Asia/Tokyo\n", refusal: "gives time zones"},
		{name: "times of day", text: "Job,Minutes,Not before,Finish by\na,30,9:00 AM,noon\nb,30,10am,5:30pm\n", want: "[0] min; a 0+30<180; b 60+30<510"},
		{name: "overnight", text: header + "a,1h,22:00,02:00\n", refusal: "as in 26:00"},
		{name: "no unit", text: header + "a,1,09:00,12:00\n", refusal: "--unit h"},
		{name: "no start", text: header + "a,1h,,2027-01-04 12:00\n", refusal: "--start"},
		{name: "a start", text: header + "a,1h,,2027-01-04 12:00\n", options: format.Options{Start: "2027-01-04 08:00"}, want: "[0] h; a 0+1<4"},
		{name: "a number among dates", text: header + "a,1h,2027-01-04,5\n", refusal: "is a number, where other times are dates"},
		{name: "date and time apart", text: "Job,Duration,Release,Due date,Due time\na,1h,2027-01-04 09:00,2027-01-05,10:00\n", want: "[0] h; a 0+1<25"},
		{name: "one date for the row", text: "Job,Date,Release,Due,Duration\na,2027-01-04,09:00,,1h\nb,2027-01-05,09:00,11:00,1h\n", want: "[0] h; a 0+1; b 24+1<26"},
		{name: "a date as a number", text: "Job,Duration (d),Due\na,3,20270201\n", refusal: "which may be a date"},
		{name: "a day's serial number", text: "Job,Duration (h),Due date\na,3,46391\n", refusal: "which may be a date"},
		{name: "and said to be none", text: "Job,Duration (h),Due date\na,3,46391\n", options: format.Options{Unit: "h"}, want: "[0] h; a 0+3<46391"},
	})
}

func TestLengthsOfTime(t *testing.T) {
	checkSamples(t, []sample{
		{name: "in parts", text: "name,Duration\na,1h 30m\nb,PT2H5M\n", want: "[0] min; a 0+90; b 0+125"},
		{name: "days and a clock", text: "name,Elapsed\na,1-01:00:00\nb,1 days 00:00:05\n", want: "[0] s; a 0+90000; b 0+86405"},
		{name: "the only time", text: "name,Transmission time (ms),Due (ms)\na,1,5\n", want: "[0] ms; a 0+1<5", warning: "as the duration"},
		{name: "only a unit", text: "name,Hours\na,2\n", want: "[0] h; a 0+2"},
		{name: "one of two times", text: "name,Cutting time,Sewing time\na,1,5\n", refusal: "no column gives the duration"},
		{name: "a time that is no duration", text: "name,Wait time\na,1\n", refusal: "no column gives the duration"},
		{name: "the literature's symbols", text: "job,p_j,r_j,d_j\n1,3,1,9\n", want: "[0]; 1 1+3<9"},
		{name: "weeks", text: "name,Time (weeks),Due (weeks)\na,1,5\n", want: "[0]; a 0+1<5"},
		{name: "weeks and days", text: "name,Duration (weeks),Due (days)\na,1,5\n", refusal: "no fixed length"},
	})
}

func TestSpacesAndMissingHeaders(t *testing.T) {
	const two = "[0]; a 0+1<5; b 0+2<6"
	numbered := columns("name", "1", "duration", "2", "deadline", "3")
	checkSamples(t, []sample{
		{name: "lined up", text: "task  wcet  after  due\na     1            5\nb     2     a      6\n", want: two + " ^a"},
		{name: "spaces in cells", text: "Task name  Run time (ms)\nboot up    1\n", want: "[0] ms; boot up 0+1"},
		{name: "a comment for a header", text: "# name wcet deadline\na 1 5\nb 2 6\n", want: two},
		{name: "a missing cell", text: "name wcet release deadline\nabcdefg 1 5\n", refusal: "line 2: the row has 3 cells"},
		{name: "no header", text: "a 1 5\nb 2 6\n", options: numbered, want: two},
		{name: "no header, and commas", text: "a,1,5\nb,2,6\n", options: numbered, want: two},
		{name: "numbers for a header", text: "was wie bis\na 1 5\nb 2 6\n", options: numbered, want: two},
		{name: "not one number in groups", text: "2 100\n", options: columns("duration", "1", "deadline", "2"), want: "[0]; task1 0+2<100"},
		{name: "a count of rows", text: "2\n1 5\n2 6\n", options: columns("duration", "1", "deadline", "2"), want: "[0]; task1 0+1<5; task2 0+2<6", warning: "above the table"},
		{name: "beyond the last column", text: "a,1\n", options: numbered, refusal: `--column names "3"`},
		{name: "a database's shell", text: " name | wcet | due\n------+------+----\n a | 1 | 5\n b | 2 | 6\n(2 rows)\n", want: two},
		{name: "a footnote", text: "name,wcet,due\na,1,5\nb,2,6\n\nFrom the test rig\n", want: two, warning: "below the table"},
	})
}
