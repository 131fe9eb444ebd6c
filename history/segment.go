package history

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"sort"
)

// segment has the lines that start in one part of the file.
type segment struct {
	tags []tag
	err  error
}

// ahead is how many segments a worker may have waiting.
const ahead = 6

type worker struct {
	sieve
	file   io.ReaderAt
	buffer []byte
}

func (w *worker) run(last, step int64, output chan<- segment, stop <-chan struct{}) {
	var ring [ahead + 2][]tag // besides those waiting, one is being read and one written
	for turn, n := 0, last; n >= 0; turn, n = (turn+1)%len(ring), n-step {
		data, offset, err := w.read(n * segmentSize)
		ring[turn] = w.tag(ring[turn][:0], data, offset)
		select {
		case output <- segment{ring[turn], err}:
		case <-stop:
			return
		}
	}
}

// read returns the whole lines that start in the segment at start, and their offset.
func (w *worker) read(start int64) (data []byte, offset int64, err error) {
	from := max(start-1, 0) // the byte before tells whether a line starts here
	own := int(start + segmentSize - 1 - from)
	data, first := w.buffer[:0], 0
	for more := own + blockSize/8; ; more = max(blockSize, len(data)-own) {
		had := len(data)
		w.buffer = slices.Grow(data, more)
		n, err := w.file.ReadAt(w.buffer[had:had+more], from+int64(had))
		if data = w.buffer[:had+n]; err != nil && !errors.Is(err, io.EOF) {
			return nil, 0, err
		}
		if had == 0 && start > 0 {
			if first = bytes.IndexByte(data[:min(own, n)], '\n') + 1; first == 0 {
				return nil, 0, nil
			}
		}
		unseen := min(max(own, had), len(data))
		if end := bytes.IndexByte(data[unseen:], '\n'); end >= 0 {
			return data[first : unseen+end+1], from + int64(first), nil
		} else if n < more { // the file ends
			return data[first:], from + int64(first), nil
		}
	}
}

func (s sieve) tag(tags []tag, data []byte, offset int64) []tag {
	at := offset
	for text := range bytes.Lines(data) {
		content := bytes.TrimSuffix(bytes.TrimSuffix(text, []byte("\n")), []byte("\r"))
		tags = append(tags, tagOf(line{offset: at, length: int64(len(content)), start: content}))
		at += int64(len(text))
	}
	for bit, needles := range s {
		for _, n := range needles {
			n.each(data, func(at int) int {
				t := &tags[sort.Search(len(tags), func(i int) bool { return tags[i].offset > offset+int64(at) })-1]
				t.marks |= 1 << bit
				return max(at+1, int(t.offset+t.length-offset))
			})
		}
	}
	return tags
}
