package catalog

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/tcsig/tcsig/internal/files"
	"github.com/tcsig/tcsig/internal/text"
	"github.com/tcsig/tcsig/model"
)

// ReadSources reads every service under dir, an installed tccli or the npm
// package tencentcloud-sdk-nodejs. A service that cannot be read is reported in
// skipped and does not stop the others.
func ReadSources(dir string) (sources []Source, skipped []error, err error) {
	const hint = "give the folder of an installed tccli (`pip show tccli` tells where), or of the npm package tencentcloud-sdk-nodejs"
	root, err := filepath.EvalSymlinks(dir)
	if err == nil {
		root, err = filepath.Abs(root)
	}
	if err != nil {
		return nil, nil, model.Problemf("cannot read %s: %w", dir, err).WithHint(hint)
	}
	isVersion := regexp.MustCompile(`^v\d{8}$`).MatchString
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() || !isVersion(entry.Name()) {
			return nil //nolint:nilerr // an unreadable folder elsewhere is no reason to stop
		}
		service, digits := filepath.Base(filepath.Dir(path)), entry.Name()[1:]
		s := Source{types: map[string][]Param{}, docs: map[string]Doc{}}
		s.Name, s.Version = Alias(service), digits[:4]+"-"+digits[4:6]+"-"+digits[6:]
		s.Host = s.Name + ".tencentcloudapi.com"
		switch {
		case exists(filepath.Join(path, "api.json")):
			err = s.readTCCLI(path)
		case exists(filepath.Join(path, service+"_models.d.ts")):
			err = s.readNPM(filepath.Join(path, service))
		default:
			return fs.SkipDir
		}
		if err == nil {
			err = s.validate()
		}
		if err != nil {
			skipped = append(skipped, fmt.Errorf("%s: %w", path, err))
		} else if len(s.Actions) > 0 {
			slices.Sort(s.Actions)
			sources = append(sources, s)
		}
		return fs.SkipDir
	})
	if len(sources) == 0 && len(skipped) > 0 {
		return nil, nil, model.Problemf("nothing could be imported: %w", skipped[0]).WithHint(hint)
	} else if len(sources) == 0 {
		return nil, nil, model.Problemf("no API models were found under %s", dir).WithHint(hint)
	}
	return sources, skipped, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func readText(path string) ([]byte, error) {
	data, err := files.Read(path, nil)
	return text.Decode(data), err
}

// validate keeps names fit for file names, the file format and a terminal, and
// keeps an import from sending signed calls to a host that is not Tencent's.
func (s *Source) validate() error {
	if _, _, ok := model.TencentHost(s.Host); !ok {
		return fmt.Errorf("the host %q is not Tencent's", s.Host)
	}
	names := append([]string{s.Name, s.Host}, s.Actions...)
	for name, fields := range s.types {
		names = append(names, strings.TrimPrefix(name, "@"))
		for _, field := range fields {
			names = append(names, field.Name, field.Type)
		}
	}
	for _, name := range names {
		if name == "" || name[0] == '.' || strings.Trim(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.") != "" {
			return fmt.Errorf("%q is not a valid name", text.Clip(name, 60))
		}
	}
	return nil
}

var markdownLink = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\[([^\]]*)\]\(http[^)]*\)`) })

// plain returns a description without its HTML, bold marks and link targets.
func plain(description string) string {
	if strings.Contains(description, "](") {
		description = markdownLink().ReplaceAllString(description, "$1")
	}
	description = strings.ReplaceAll(description, "**", "")
	var out strings.Builder
	for {
		before, rest, _ := strings.Cut(description, "<")
		out.WriteString(before)
		tag, after, closed := strings.Cut(rest, ">")
		name, _, _ := strings.Cut(strings.Trim(tag, "/ "), " ")
		switch {
		case !closed:
			return strings.TrimSpace(out.String() + description[len(before):])
		case slices.Contains([]string{"br", "p", "li", "tr", "div"}, name):
			out.WriteByte('\n')
		case !slices.Contains(strings.Fields("a b i ul ol td th font span code strong table thead tbody em"), name):
			out.WriteByte('<')
			after = rest
		}
		description = after
	}
}
