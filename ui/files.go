package ui

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/editor"
	"github.com/tcsig/tcsig/ui/internal/paint"
)

func (a *app) askPath(title, about, suggestion string, use func(path string) error) {
	a.open(&form{title: title, about: about, entries: []formEntry{{label: "File", text: editor.New(suggestion)}}, submit: func(values []string) error {
		path := strings.Trim(values[0], ` '"`) // a dropped file arrives in quotes
		if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
			path = filepath.Join(home, path[2:])
		}
		if path == "" {
			return model.Problemf("no file is named")
		}
		// Opening a pipe or a device could block the screen for good.
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return model.Problemf("%s is not a regular file", path)
		}
		return use(path)
	}})
}

func (a *app) askBodyFile() {
	a.askPath("Body from a file", "The file's bytes become the body, untouched.", "", func(path string) error {
		data, err := files.Read(path, nil)
		if err == nil {
			a.change("The body", func(w *work) {
				if w.draft.Body, w.bodyFile = data, filepath.Base(path); a.resolved.IsFlat() {
					w.draft.Params = nil
				}
			})
			a.request.show(a, bodyTab, firstTabRow)
		}
		return err
	})
}

func (a *app) askCaptureFile() {
	a.askPath("Open a captured request", "Raw HTTP, a curl command, a signed URL, a HAR file or a debug log.", "", func(path string) error {
		data, err := files.Read(path, nil)
		if err == nil {
			a.openCaptureText(data)
		}
		return err
	})
}

func (a *app) askSaveResponse() {
	body := a.response.result.Response.Body
	a.askPath("Save the response", "The body is saved as it came, byte for byte.", "response.json", func(path string) error {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if errors.Is(err, fs.ErrExist) {
			return model.Problemf("%s exists already", path).WithHint("choose another name")
		} else if err != nil {
			return err
		}
		_, err = file.Write(body)
		if err = errors.Join(err, file.Close()); err == nil {
			a.say(paint.Good, "Saved %s to %s", text.Size(len(body)), path)
		}
		return err
	})
}

func (a *app) openEditor() {
	body, pattern := bodyText(a.work.draft), "tcsig-*.json"
	if hasLines(a.work.draft) {
		pattern = "tcsig-*.txt"
	}
	file, err := os.CreateTemp("", pattern)
	if err == nil {
		_, err = file.Write(body)
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		a.fail(fmt.Errorf("cannot write a file for the editor: %w", err))
		return
	}
	a.start(tea.ExecProcess(editorCommand(file.Name()), func(err error) tea.Msg {
		defer os.Remove(file.Name())
		var edited []byte
		if err == nil {
			edited, err = files.Read(file.Name(), nil)
		}
		return finished(func() { a.finishEditor(body, edited, err) })
	}))
}

func (a *app) finishEditor(old, edited []byte, err error) {
	switch {
	case err != nil:
		a.fail(model.Problemf("the editor failed: %w", err).WithHint("the body is unchanged; check $VISUAL and $EDITOR"))
	case !bytes.Equal(old, edited):
		a.change("The body", func(w *work) { w.setBodyText(edited) })
		if newline := []byte("\n"); !hasLines(a.work.draft) && bytes.HasSuffix(edited, newline) && !bytes.HasSuffix(old, newline) {
			a.say(paint.Warn, "The body now ends with a newline, which is signed and sent too; F or M removes it")
		}
	}
}

// editorCommand lets the shell read $EDITOR, which may have arguments, as git does.
func editorCommand(path string) *exec.Cmd {
	chosen := strings.TrimSpace(cmp.Or(os.Getenv("VISUAL"), os.Getenv("EDITOR")))
	argv := []string{"sh", "-c", cmp.Or(chosen, "vi") + ` "$1"`, "sh", path}
	if runtime.GOOS == "windows" {
		argv = append(strings.Fields(cmp.Or(chosen, "notepad")), path)
	}
	return exec.CommandContext(context.Background(), argv[0], argv[1:]...) //nolint:gosec // the user's own editor
}
