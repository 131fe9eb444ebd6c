// Package disk has the dialogs that read and write the user's files, and runs their editor.
package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
	"github.com/tcsig/tcsig/ui/internal/dialog"
	"github.com/tcsig/tcsig/ui/internal/event"
	"github.com/tcsig/tcsig/ui/internal/paint"
	"github.com/tcsig/tcsig/ui/internal/work"
)

func askPath(title, about, suggestion string, use func(path string) (event.Msg, error)) event.Msg {
	entries := []dialog.Entry{{Label: "File", Input: dialog.NewInput(suggestion)}}
	return &dialog.Form{Title: title, About: about, Entries: entries, Submit: func(values []string) (event.Msg, error) {
		path := strings.Trim(values[0], ` '"`) // a dropped file arrives in quotes
		if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
			path = filepath.Join(home, path[2:])
		}
		if path == "" {
			return nil, model.Problemf("no file is named")
		}
		// Opening a pipe or a device could block the screen for good.
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return nil, model.Problemf("%s is not a regular file", path)
		}
		return use(path)
	}}
}

// LoadBody makes a file's bytes the body, and then goes on.
func LoadBody(w *work.Request, then event.Then) event.Msg {
	return askPath("Body from a file", "The file's bytes become the body, untouched.", "", func(path string) (event.Msg, error) {
		data, err := files.Read(path, nil)
		if err == nil {
			w.Change("The body", func(s *work.State) {
				if s.Draft.Body, s.BodyFile = data, filepath.Base(path); w.Resolved.IsFlat() {
					s.Draft.Params = nil
				}
			})
		}
		return then, err
	})
}

// Open asks for a file that holds a request.
func Open() event.Msg {
	return askPath("Open a captured request", "Raw HTTP, a curl command, a signed URL, a HAR file or a debug log.", "", func(path string) (event.Msg, error) {
		data, err := files.Read(path, nil)
		return event.OpenText(data), err
	})
}

// SaveBody writes a response to a new file.
func SaveBody(body event.SaveBody) event.Msg {
	return askPath("Save the response", "The body is saved as it came, byte for byte.", body.Name, func(path string) (event.Msg, error) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if errors.Is(err, fs.ErrExist) {
			return nil, model.Problemf("%s exists already", path).WithHint("choose another name")
		} else if err != nil {
			return nil, err
		}
		_, err = file.Write(body.Data)
		return event.Say(paint.Good, "Saved %s to %s", text.Size(len(body.Data)), path), errors.Join(err, file.Close())
	})
}
