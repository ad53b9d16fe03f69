package main

// The folder of -data holds other people's work, which is not in this repository:
//
//	open-shop/ta*.json        Taillard's open shops. An operation is a pinned task that holds its
//	                          job, and is due at the best known makespan.
//	job-shop/{la,ta}*.txt     Lawrence's and Taillard's job shops, as published.
//	projects/j*.rcp           Kolisch and Sprecher's PSPLIB projects, in Patterson's format.
//	test-scheduling/t*.json   CSPLib problem 073, by Mossige, Gotlieb, Spieker, Meling and
//	                          Carlsson, with bounds by Laborie.
//	engine-control/           jobs-20ms.json and periodic-mean.json: the WATERS 2017 challenge, by
//	                          Hamann, Dasari, Kramer and others at Bosch, from Eclipse APP4MC. A
//	                          runnable shares the labels that it reads and holds those that it writes.
//
// The shops and projects are from ScheduleOpt/benchmarks, and the best makespans of
// the open shops and projects from PyJobShop/Experiments. In job-shop, projects and
// test-scheduling, makespans.csv has the columns file, upper_bound and perhaps lower_bound.

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math/bits"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/myopic-sched/myopic/kernel"
)

const csplibFamily = "csplib-073"

// readFiles returns a sample of the files whose names match a regular expression.
func readFiles(data, folder, pattern, format string, count int) ([]problem, error) {
	if data == "" {
		return nil, errors.New("this family is public data: give its folder with -data")
	}
	folder = filepath.Join(data, folder)
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	whole := regexp.MustCompile("^" + pattern + "$")
	files = slices.DeleteFunc(files, func(file os.DirEntry) bool { return !whole.MatchString(file.Name()) })
	if len(files) == 0 {
		return nil, fmt.Errorf("%s holds no file like %s", folder, pattern)
	}
	var problems []problem
	for _, i := range spread(len(files))[:min(count, len(files))] {
		text, err := os.ReadFile(filepath.Join(folder, files[i].Name()))
		if err != nil {
			return nil, err
		}
		problems = append(problems, problem{name: stem(files[i].Name()), text: text, format: format})
	}
	return problems, nil
}

func stem(file string) string { return strings.TrimSuffix(file, filepath.Ext(file)) }

// spread orders 0 to n-1 by their reversed bits, so that the first few, however
// many, cover the whole range. Files sort by size, and a sample should have all sizes.
func spread(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(bits.Reverse(uint(a)), bits.Reverse(uint(b))) })
	return order
}

// editFiles reads JSON files, and changes each.
func editFiles(data, folder, pattern string, count int, known answer, edit func(*document)) ([]problem, error) {
	problems, err := readFiles(data, folder, pattern, "jsonl", count)
	for i := range problems {
		p := &problems[i]
		var d document
		decoder := json.NewDecoder(bytes.NewReader(p.text))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&d); err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
		edit(&d)
		p.known = known
		if p.text, err = d.line(); err != nil {
			return nil, err
		}
	}
	return problems, err
}

func openShops(pattern string, ticksSooner int64) source {
	var known answer
	if ticksSooner == 0 {
		known = knownFeasible
	}
	return func(data string, count int) ([]problem, error) {
		return editFiles(data, "open-shop", pattern, count, known, func(d *document) {
			for i := range d.Tasks {
				d.Tasks[i].Deadline -= ticksSooner
			}
		})
	}
}

func engineJobs(data string, count int) ([]problem, error) {
	return editFiles(data, "engine-control", `jobs-20ms\.json`, count, knownFeasible, func(*document) {})
}

func engineRunnables(data string, count int) ([]problem, error) {
	const second = 1_000_000_000
	return editFiles(data, "engine-control", `periodic-mean\.json`, count, answer{}, func(d *document) {
		d.Tasks = slices.DeleteFunc(d.Tasks, func(t task) bool { return t.Period == 0 || second%t.Period != 0 })
	})
}

// bestKnown is the source of files whose makespans are in their folder's makespans.csv.
func bestKnown(folder, pattern, format string) source {
	return func(data string, count int) ([]problem, error) {
		problems, err := readFiles(data, folder, pattern, format, count)
		if err != nil {
			return nil, err
		}
		path := filepath.Join(data, folder, "makespans.csv")
		best, err := readMakespans(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for i := range problems {
			p := &problems[i]
			if p.known = best[p.name]; !p.known.Scheduled {
				return nil, fmt.Errorf("%s lacks %s", path, p.name)
			}
		}
		return problems, nil
	}
}

func readMakespans(path string) (map[string]answer, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		return nil, err
	}
	upper, lower := slices.Index(records[0], "upper_bound"), slices.Index(records[0], "lower_bound")
	if upper < 0 {
		return nil, errors.New("it has no column upper_bound")
	}
	best := make(map[string]answer)
	for _, record := range records[1:] {
		a := answer{Status: kernel.Feasible.String(), Scheduled: true}
		a.Cost, err = strconv.ParseInt(record[upper], 10, 64)
		if err == nil && lower >= 0 {
			a.Bound, err = strconv.ParseInt(record[lower], 10, 64)
		}
		if err != nil {
			return nil, fmt.Errorf("the bounds of %s are not whole numbers", record[0])
		}
		best[stem(record[0])] = a
	}
	return best, nil
}
