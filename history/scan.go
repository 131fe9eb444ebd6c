package history

import (
	"bytes"
	"io"
)

const blockSize = 32 << 10

// line is one line of the file.
type line struct {
	offset, length int64
	// start is the whole line, or its first bytes if it was stepped over. It
	// holds until the next line is read.
	start       []byte
	steppedOver bool
	// intact is set if the line has the length that its "end" gives.
	intact bool
}

// backwards reads a file's lines from last to first, so that the newest calls
// cost the same however long the file is.
type backwards struct {
	file io.ReaderAt
	// unread holds the bytes from offset up to the last line returned.
	offset int64
	unread []byte
	buffer []byte
}

// previous returns the next line up, or io.EOF.
func (b *backwards) previous() (line, error) {
	for {
		b.unread = bytes.TrimRight(b.unread, "\r\n")
		if i, intact := lastNewline(b.unread); i >= 0 || b.offset == 0 {
			if len(b.unread) == 0 {
				return line{}, io.EOF
			}
			l := line{offset: b.offset + int64(i+1), length: int64(len(b.unread) - i - 1), start: b.unread[i+1:], intact: intact}
			b.unread = b.unread[:i+1]
			return l, nil
		}
		if l, ok := b.stepOver(); ok {
			return l, nil
		}
		if err := b.readMore(); err != nil {
			return line{}, err
		}
	}
}

// lastNewline goes by the last line's "end" where it can, because a search
// forwards is many times quicker than one backwards.
func lastNewline(data []byte) (index int, intact bool) {
	_, before, ok := parseEnd(data)
	if ok && before < 0 && -before <= int64(len(data)) && data[-before-1] == '\n' && bytes.IndexByte(data[-before:], '\n') < 0 {
		return int(-before - 1), true
	}
	if bytes.IndexByte(data, '\n') < 0 {
		return -1, false
	}
	return bytes.LastIndexByte(data, '\n'), false
}

func (b *backwards) readMore() error {
	// Doubling keeps a long line without a usable "end" linear.
	size := int(min(b.offset, int64(max(blockSize, len(b.unread)))))
	if need := size + len(b.unread); need > cap(b.buffer) {
		b.buffer = make([]byte, need+need/4)
	}
	copy(b.buffer[size:], b.unread)
	b.offset, b.unread = b.offset-int64(size), b.buffer[:size+len(b.unread)]
	_, err := b.file.ReadAt(b.unread[:size], b.offset)
	return err
}

// stepOver jumps to the start of the long line whose end is in unread. It does
// so only if a line with the same id really starts there.
func (b *backwards) stepOver() (line, bool) {
	id, before, ok := parseEnd(b.unread)
	offset := b.offset - before
	if !ok || before < maxHead || offset < 0 {
		return line{}, false
	}
	from := max(offset-1, 0)
	block := make([]byte, maxHead)
	if _, err := b.file.ReadAt(block, from); err != nil || offset > 0 && block[0] != '\n' {
		return line{}, false
	}
	start := block[offset-from:]
	if h, state := parseHead(start, true); state != current || h.ID != string(id) || bytes.IndexByte(start, '\n') >= 0 {
		return line{}, false
	}
	l := line{offset: offset, length: before + int64(len(b.unread)), start: start, steppedOver: true, intact: true}
	b.offset, b.unread = offset, nil
	return l, true
}
