// Package scripts_test tries the scripts that guard the project, in small repositories of their own.
package scripts_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestScripts(t *testing.T) {
	for _, program := range []string{"sh", "git", "tar"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("the scripts need %s", program)
		}
	}
	if testing.Short() {
		t.Skip("it builds apidiff")
	}
	scripts, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	vars := []string{
		"SCRIPTS=" + scripts, "APIDIFF=" + goSays(t, "tool", "-n", "apidiff"), "GOCACHE=" + goSays(t, "env", "GOCACHE"), "GOTOOLCHAIN=local",
		"GOFLAGS=" + os.Getenv("GOFLAGS"), // other flags would compile the standard library again
		"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@invalid", "GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@invalid",
	}
	testscript.Run(t, testscript.Params{Dir: "testdata", Setup: func(env *testscript.Env) error {
		env.Vars = append(env.Vars, vars...)
		return nil
	}})
}

func goSays(t *testing.T, args ...string) string {
	answer, err := exec.Command("go", args...).Output()
	if err != nil {
		t.Fatalf("go %v: %v", args, err)
	}
	return strings.TrimSpace(string(answer))
}
