package protocol

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const openPlatform = `{"processors":3}` + "\n"

// randomRequests draws an overloaded stream whose resources come and go.
func randomRequests(count int) []string {
	r := rand.New(rand.NewPCG(1, 0))
	requests := make([]string, count)
	for i := range requests {
		now, recent := 4*i, i-r.IntN(30)
		task := fmt.Sprintf(`"duration":%d,"deadline":%d,"exclusive":["r%d"]`, r.IntN(50), now+r.IntN(300), recent/4)
		requests[i] = fmt.Sprintf(`{"now":%d,%s}`+"\n", now, []string{
			`"plan":true`,
			fmt.Sprintf(`"finish":"t%d"`, recent),
			fmt.Sprintf(`"cancel":"t%d"`, recent),
			fmt.Sprintf(`"admit":{%s}`, task),
			fmt.Sprintf(`"admit":{"name":"t%d",%s}`, i, task),
			fmt.Sprintf(`"admit":{"name":"t%d",%s}`, recent, task),
		}[r.IntN(6)])
	}
	return requests
}

// answersTo returns the answers of one run, without the errors' numbers of lines.
func answersTo(t *testing.T, journal, header string, requests []string) []string {
	t.Helper()
	var out strings.Builder
	if err := Serve(strings.NewReader(header+strings.Join(requests, "")), &out, Options{Journal: journal}); err != nil {
		t.Fatal(err)
	}
	answers := slices.Collect(strings.Lines(out.String()))
	for i, answer := range answers {
		if strings.HasPrefix(answer, `{"error":"line`) {
			_, answers[i], _ = strings.Cut(answer, ": ")
		}
	}
	return answers
}

func TestRestartsChangeNoAnswerAndTheJournalStaysSmall(t *testing.T) {
	const bound = 300 << 10
	path := filepath.Join(t.TempDir(), "journal")
	requests := randomRequests(10_000)
	var got []string
	var size, shrank int64
	for some := range slices.Chunk(requests, 701) {
		got = append(got, answersTo(t, path, openPlatform, some)...)
		info, _ := os.Stat(path)
		if info.Size() < size {
			shrank++
		}
		if size = info.Size(); size > bound {
			t.Fatalf("the journal has %d bytes", size)
		}
	}
	for i, want := range answersTo(t, "", openPlatform, requests) {
		if got[i] != want {
			t.Fatalf("%s got: %swant: %s", requests[i], got[i], want)
		}
	}
	if shrank < 2 {
		t.Errorf("the journal was rewritten %d times", shrank)
	}
}

func TestAJournalIsForOneSystem(t *testing.T) {
	const header = `{"processors":["a","b"],"resources":{"bus":2},"unit":"ms"}`
	path := filepath.Join(t.TempDir(), "journal")
	answersTo(t, path, header, nil)
	answersTo(t, path, strings.ReplaceAll(header, ",", " , "), nil)
	for from, to := range map[string]string{`"b"`: `"c"`, `"a","b"`: `"b","a"`, "bus": "car", "2": "3", "ms": "us"} {
		_, err := newServer(strings.Replace(header, from, to, 1), 1, Options{Journal: path})
		if err == nil || !strings.Contains(err.Error(), "another system") {
			t.Errorf("%s for %s: got %v", to, from, err)
		}
	}
}

// The file is never to be written again: every later release must open it.
func TestAJournalOfVersion1Opens(t *testing.T) {
	text, err := os.ReadFile("testdata/version-1.journal")
	path := filepath.Join(t.TempDir(), "journal")
	if err != nil || os.WriteFile(path, text, 0o666) != nil {
		t.Fatal(err)
	}
	got := answersTo(t, path, `{"processors":1}`+"\n", []string{
		`{"now":1,"plan":true}` + "\n",
		`{"now":2,"plan":true}` + "\n",
	})
	const want = `{"schedule":[{"task":"urgent","start":0,"finish":4,"processor":"0","instances":{}},` +
		`{"task":"task1","start":4,"finish":9,"processor":"0","instances":{}}]}` + "\n"
	if !strings.Contains(got[0], "time went back") || got[1] != want {
		t.Errorf("got %q", got)
	}
}
