package protocol

import (
	"fmt"
	"strconv"

	"github.com/myopic-sched/myopic/internal/admission"
	"github.com/myopic-sched/myopic/internal/format/jsonfile"
	"github.com/myopic-sched/myopic/internal/format/jsonscan"
	"github.com/myopic-sched/myopic/internal/format/results"
	"github.com/myopic-sched/myopic/kernel"
)

// A server answers requests.
type server struct {
	header     jsonscan.Scanner
	platform   *jsonfile.Platform
	controller *admission.Controller
	undeclared *resourceTable // nil if the first line lists resources
}

func newServer(header string, lineNumber int, o Options) (*server, error) {
	s := &server{header: jsonscan.Scanner{Text: header, LinesBefore: lineNumber - 1}}
	var err error
	if s.platform, err = jsonfile.ReadPlatform(s.header); err != nil {
		return nil, err
	}
	if o.Journal == "" {
		s.controller, err = admission.New(s.platform.Problem, o.Options)
	} else {
		s.controller, err = admission.Open(o.Journal, s.platform.Problem, o.Options)
	}
	if err != nil {
		return nil, err
	}
	if len(s.platform.Problem.Resources) == 0 {
		s.undeclared = newResourceTable(s.controller)
	}
	return s, nil
}

// answer appends the answer to one line.
func (s *server) answer(b []byte, line string, lineNumber int) []byte {
	defer s.forgetNames()
	undone, err := s.controller.Recover()
	if err != nil {
		return appendError(b, err)
	}
	if undone && s.undeclared != nil {
		s.undeclared = newResourceTable(s.controller)
	}
	scanner := jsonscan.Scanner{Text: line, LinesBefore: lineNumber - 1}
	r := readRequest(&scanner, s.platform)
	if scanner.Err != nil {
		return appendError(b, scanner.Err)
	}
	answer, err := s.act(b, &r)
	if err != nil {
		return appendError(b, fmt.Errorf("line %d: %w", lineNumber, err))
	}
	return answer
}

func appendError(b []byte, err error) []byte {
	return append(jsonscan.AppendString(append(b, `{"error":`...), err.Error()), '}')
}

func (s *server) act(b []byte, r *request) ([]byte, error) {
	const ok = `{"ok":true}`
	switch r.action {
	case "admit":
		return s.admit(b, r)
	case "finish":
		return append(b, ok...), s.controller.Finish(r.now, r.task.Name)
	case "cancel":
		return append(b, ok...), s.controller.Cancel(r.now, r.task.Name)
	}
	return s.plan(b, r.now)
}

func (s *server) admit(b []byte, r *request) ([]byte, error) {
	t := &r.task
	if s.undeclared != nil {
		if err := s.undeclared.translate(t.Uses, s.platform.Problem.Resources); err != nil {
			return nil, err
		}
	}
	madeUpBefore := s.controller.NamesMadeUp
	for t.Name == "" {
		s.controller.NamesMadeUp++
		if name := "task" + strconv.Itoa(s.controller.NamesMadeUp); !s.controller.Planned(r.now, name) {
			t.Name = name
		}
	}
	d, err := s.controller.Admit(r.now, t, r.budget)
	if err != nil {
		s.controller.NamesMadeUp = madeUpBefore
		return nil, err
	}
	b = jsonscan.AppendString(append(b, `{"task":`...), t.Name)
	b = strconv.AppendBool(append(b, `,"admitted":`...), d.Admitted)
	if !d.Admitted {
		b = jsonscan.AppendString(append(b, `,"reason":`...), d.Reason)
		b = strconv.AppendBool(append(b, `,"proved":`...), d.Proved)
	}
	return append(b, '}'), nil
}

func (s *server) plan(b []byte, now int64) ([]byte, error) {
	p := s.platform.Problem
	b = append(b, `{"schedule":[`...)
	var held []kernel.Holding
	err := s.controller.Plan(now, func(slot admission.Slot) {
		held = held[:0]
		for i, u := range slot.Uses {
			if s.undeclared == nil && p.Resources[u.Resource()].Instances > 1 {
				held = append(held, kernel.Holding{Resource: u.Resource(), Instance: slot.Instances[i]})
			}
		}
		t := kernel.Task{Name: slot.Name, Duration: slot.Finish - slot.Start}
		at := kernel.Placement{Start: slot.Start, Processor: slot.Processor}
		b = append(results.AppendEntry(b, p, &t, at, held), ',')
	})
	return append(jsonscan.Close(b, ']'), '}'), err
}

// forgetNames starts the reader afresh once it has gathered many undeclared
// resources, since it remembers each for ever.
func (s *server) forgetNames() {
	const many = 1024
	if s.undeclared != nil && len(s.platform.Problem.Resources) > many {
		s.platform, _ = jsonfile.ReadPlatform(s.header) // it was read before, without error
	}
}
