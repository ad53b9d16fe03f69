package results

import "strconv"

// Each of these appends one of the further cells of a row, or nothing where it does not apply.

func processorsCell(b []byte, r *row) []byte {
	if r.at == nil {
		return b
	}
	if wide := r.held.Processors(*r.at); wide != nil {
		b = appendCell(b, string(appendProcessors(nil, r.p, wide)))
	}
	return b
}

func makespanCell(b []byte, r *row) []byte {
	return r.figure(b, r.result.Minimized, r.result.Makespan)
}

func latenessCell(b []byte, r *row) []byte {
	return r.figure(b, r.result.MinimizedLateness, r.result.Lateness)
}

func lowerBoundCell(b []byte, r *row) []byte {
	return r.figure(b, r.result.Minimized || r.result.MinimizedLateness, r.result.LowerBound)
}

func conflictCell(b []byte, r *row) []byte {
	if len(r.conflict) == 0 {
		return b
	}
	return strconv.AppendBool(b, r.at == nil || r.conflict[r.at.Task])
}

func repeatsCell(b []byte, r *row) []byte {
	if r.busy == nil {
		return b
	}
	return strconv.AppendBool(b, r.result.Repeats)
}

func responseCell(b []byte, r *row) []byte {
	response, periodic := r.response()
	return r.figure(b, periodic, response.Worst)
}

func jitterCell(b []byte, r *row) []byte {
	response, periodic := r.response()
	return r.figure(b, periodic, response.StartJitter)
}

func loadCell(b []byte, r *row) []byte {
	if r.busy == nil || r.at == nil {
		return b
	}
	return appendLoad(b, r.busy[r.at.Processor], r.span)
}

func ignoredCell(b []byte, r *row) []byte {
	if !r.first || len(r.ignored) == 0 {
		return b
	}
	return appendCell(b, string(appendList(nil, r.ignored, func(name string) string { return name })))
}
