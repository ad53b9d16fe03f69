package placement

import "slices"

type span struct{ from, to int64 }

// A timeline is the times at which a hold cannot be had: sorted spans that do not touch.
type timeline []span

// maxSteps bounds the search for one task's gap. After that the task goes at the
// end, which keeps the time linear on a huge problem.
const maxSteps = 1 << 13

// gap returns the first start, from the given one, that leaves room for a duration.
func (line timeline) gap(start, duration int64, steps *int) int64 {
	*steps += 2
	if len(line) == 0 || line[len(line)-1].to <= start {
		return start
	}
	if *steps > maxSteps {
		return line[len(line)-1].to
	}
	first := line.firstEndingAfter(start)
	k := first
	for ; k < len(line) && line[k].from < start+duration; k++ {
		start = line[k].to
	}
	*steps += k - first
	return start
}

func (line timeline) firstEndingAfter(time int64) int {
	low, high := 0, len(line)
	for low < high {
		if middle := (low + high) / 2; line[middle].to <= time {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

func (line *timeline) add(s span) {
	spans := *line
	if len(spans) == 0 || spans[len(spans)-1].to < s.from {
		*line = append(spans, s)
		return
	}
	first := spans.firstEndingAfter(s.from - 1)
	end := first
	for ; end < len(spans) && spans[end].from <= s.to; end++ {
		s = span{min(s.from, spans[end].from), max(s.to, spans[end].to)}
	}
	if end == first+1 {
		spans[first] = s
	} else {
		*line = slices.Replace(spans, first, end, s)
	}
}
