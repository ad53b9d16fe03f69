package flame

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"time"

	"github.com/google/pprof/driver"
	"github.com/google/pprof/profile"
)

// serverMenus hides the parts of pprof's page that lead to other pages of its server.
const serverMenus = "<style>#view, #sample, #refine, #config, #download, #action-menu { display: none !important }</style></head>"

// page returns pprof's interactive flame graph as one file. It calls pprof's handler directly, and opens no socket.
func page(p *profile.Profile, title string) ([]byte, error) {
	p = p.Copy()
	for _, m := range p.Mapping {
		m.File = title // pprof names the page after the program
	}
	for _, f := range p.Function {
		f.Name = withoutTypes(f.Name) // or pprof would shorten the name to the end of a type
	}
	defer lendHome()()
	response := httptest.NewRecorder()
	err := driver.PProf(&driver.Options{
		// Given no port, pprof would listen in order to find one.
		Flagset: arguments{flag.NewFlagSet("pprof", flag.ContinueOnError), []string{"-http=localhost:1", "-no_browser", "-symbolize=none", title}},
		Fetch:   inMemory{p},
		UI:      silent{},
		HTTPServer: func(server *driver.HTTPServerArgs) error {
			server.Handlers["/flamegraph"].ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/flamegraph", nil))
			return nil
		},
	})
	if err == nil && response.Code != http.StatusOK {
		err = fmt.Errorf("pprof: %s", bytes.TrimSpace(response.Body.Bytes()))
	}
	return bytes.Replace(response.Body.Bytes(), []byte("</head>"), []byte(serverMenus), 1), err
}

// lendHome gives a user who has no folder for settings the name of one, until the function
// that it returns is called. pprof refuses to start without that name, though it writes nothing there.
func lendHome() (restore func()) {
	if _, err := os.UserConfigDir(); err == nil {
		return func() {}
	}
	before := map[string]string{}
	for _, name := range []string{"XDG_CONFIG_HOME", "HOME", "AppData"} {
		before[name] = os.Getenv(name)
		_ = os.Setenv(name, os.DevNull) // if this fails, pprof says so
	}
	return func() {
		for name, value := range before {
			if _ = os.Unsetenv(name); value != "" {
				_ = os.Setenv(name, value)
			}
		}
	}
}

// arguments stands in for pprof's command line.
type arguments struct {
	*flag.FlagSet
	words []string
}

func (a arguments) StringList(name, value, usage string) *[]*string {
	return &[]*string{a.String(name, value, usage)}
}

func (a arguments) Parse(func()) []string {
	if a.FlagSet.Parse(a.words) != nil {
		return nil // pprof then reports that it has no profile
	}
	return a.Args()
}

func (arguments) ExtraUsage() string   { return "" }
func (arguments) AddExtraUsage(string) {}

type inMemory struct{ profile *profile.Profile }

func (m inMemory) Fetch(string, time.Duration, time.Duration) (*profile.Profile, string, error) {
	return m.profile, "", nil
}

// silent stands in for pprof's terminal.
type silent struct{}

func (silent) ReadLine(string) (string, error)     { return "", io.EOF }
func (silent) Print(...any)                        {}
func (silent) PrintErr(...any)                     {}
func (silent) IsTerminal() bool                    { return false }
func (silent) WantBrowser() bool                   { return false }
func (silent) SetAutoComplete(func(string) string) {}
