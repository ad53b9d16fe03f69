//go:build unix

package gantt

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// A browser is a tab of headless Chromium. It speaks the DevTools protocol over
// pipes, so a test opens no socket.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	loaded   bool
}

type object = map[string]any

func findChromium(t *testing.T) string {
	if testing.Short() {
		t.Skip("a browser is too slow for -short")
	}
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("no Chromium on PATH or in $CHROMIUM")
	return ""
}

func newBrowser(t *testing.T) *browser {
	cmd := exec.Command(findChromium(t), "--headless", "--remote-debugging-pipe", "--user-data-dir="+t.TempDir(),
		"--disable-gpu", "--disable-dev-shm-usage", "--no-first-run", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // Chromium will not start as root otherwise
	}
	theirCommands, commands, err := os.Pipe()
	must(t, err)
	replies, theirReplies, err := os.Pipe()
	must(t, err)
	cmd.ExtraFiles = []*os.File{theirCommands, theirReplies}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	must(t, cmd.Start())
	theirCommands.Close()
	theirReplies.Close()
	t.Cleanup(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) // its children too, or they write to the profile
		_ = cmd.Wait()
		commands.Close()
		replies.Close()
	})
	must(t, replies.SetReadDeadline(time.Now().Add(5*time.Minute)))

	b := &browser{t: t, commands: commands, replies: bufio.NewReader(replies)}
	var tab struct{ TargetID, SessionID string }
	b.call("Target.createTarget", object{"url": "about:blank"}, &tab)
	b.call("Target.attachToTarget", object{"targetId": tab.TargetID, "flatten": true}, &tab)
	b.session = tab.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log"} {
		b.call(domain+".enable", object{}, nil)
	}
	b.call("Emulation.setDeviceMetricsOverride", object{"width": 1200, "height": 760, "deviceScaleFactor": 1, "mobile": false}, nil)
	return b
}

// run makes a subtest the one that b reports to.
func (b *browser) run(name string, test func(t *testing.T)) {
	parent := b.t
	defer func() { b.t = parent }()
	parent.Run(name, func(t *testing.T) {
		b.t = t
		test(t)
	})
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

// receive reads one message, and fails the test on any complaint from the page.
func (b *browser) receive() message {
	data, err := b.replies.ReadBytes(0)
	must(b.t, err)
	var m message
	must(b.t, json.Unmarshal(data[:len(data)-1], &m))
	switch m.Method {
	case "Page.loadEventFired":
		b.loaded = true
	case "Runtime.exceptionThrown", "Page.javascriptDialogOpening":
		b.t.Fatalf("%s: %s", m.Method, m.Params)
	case "Log.entryAdded":
		var params struct{ Entry struct{ Level, Text string } }
		must(b.t, json.Unmarshal(m.Params, &params))
		if params.Entry.Level == "error" {
			b.t.Errorf("the browser says: %s", params.Entry.Text)
		}
	}
	return m
}

func (b *browser) call(method string, params object, result any) {
	b.t.Helper()
	b.lastID++
	command := object{"id": b.lastID, "method": method, "params": params}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	data, err := json.Marshal(command)
	must(b.t, err)
	_, err = b.commands.Write(append(data, 0))
	must(b.t, err)
	m := b.receive()
	for m.ID != b.lastID {
		m = b.receive()
	}
	if m.Error != nil {
		b.t.Fatalf("%s: %s", method, m.Error)
	}
	if result != nil {
		must(b.t, json.Unmarshal(m.Result, result))
	}
}

func (b *browser) open(page string) {
	path := filepath.Join(b.t.TempDir(), "chart.html")
	must(b.t, os.WriteFile(path, []byte(page), 0o600))
	b.loaded = false
	b.call("Page.navigate", object{"url": "file://" + path}, nil)
	for !b.loaded {
		b.receive()
	}
	b.eval("0", nil)
}

// eval waits for the page to paint, and then evaluates an expression.
func (b *browser) eval(expression string, value any) {
	b.t.Helper()
	var reply struct {
		Result           struct{ Value json.RawMessage }
		ExceptionDetails json.RawMessage
	}
	b.call("Runtime.evaluate", object{
		"expression":   "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => " + expression + ")",
		"awaitPromise": true, "returnByValue": true,
	}, &reply)
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	if value != nil {
		must(b.t, json.Unmarshal(reply.Result.Value, value))
	}
}

// text returns the words that an element shows, or "" if it is hidden.
func (b *browser) text(selector string) (text string) {
	b.t.Helper()
	b.eval(fmt.Sprintf(`[document.querySelector(%q)].map(e => e.hidden ? "" : e.innerText.replace(/\s+/g, " "))[0]`, selector), &text)
	return text
}

type point struct{ X, Y float64 }

func (b *browser) mouse(kind string, at point, more object) {
	more["type"], more["x"], more["y"] = kind, at.X, at.Y
	b.call("Input.dispatchMouseEvent", more, nil)
}

func (b *browser) move(to point) { b.mouse("mouseMoved", to, object{}) }

func (b *browser) wheel(at point, pixels int) {
	b.mouse("mouseWheel", at, object{"deltaX": 0, "deltaY": pixels})
}

func (b *browser) click(at point, times int) {
	for count := 1; count <= times; count++ {
		b.mouse("mousePressed", at, object{"button": "left", "clickCount": count})
		b.mouse("mouseReleased", at, object{"button": "left", "clickCount": count})
	}
}

func (b *browser) drag(from, to point) {
	b.mouse("mousePressed", from, object{"button": "left", "clickCount": 1})
	b.mouse("mouseMoved", to, object{"button": "left", "buttons": 1})
	b.mouse("mouseReleased", to, object{"button": "left", "clickCount": 1})
}

func (b *browser) press(keys ...string) {
	for _, key := range keys {
		b.call("Input.dispatchKeyEvent", object{"type": "keyDown", "key": key}, nil)
	}
}

// screenshot saves a picture among the test's artifacts: see "go test -artifacts".
func (b *browser) screenshot(name string) {
	if flag.Lookup("test.artifacts").Value.String() != "true" {
		return
	}
	var shot struct{ Data []byte }
	b.eval("0", nil)
	b.call("Page.captureScreenshot", object{}, &shot)
	must(b.t, os.WriteFile(filepath.Join(b.t.ArtifactDir(), name+".png"), shot.Data, 0o600))
}
