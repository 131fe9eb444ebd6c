package history

import "bytes"

// needle finds lower-case text whatever the case of its ASCII letters. It looks
// for its rarest byte, which bytes.IndexByte does with vector instructions.
type needle struct {
	text []byte
	rare int
	// sampled counts the bytes from which the rarest was learnt, and seen how often each occurred.
	sampled int
	seen    [256]int
}

const sampleSize = 16 << 10

func lower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

func (n *needle) learn(data []byte) {
	data = data[:min(len(data), sampleSize)]
	for _, c := range data {
		n.seen[lower(c)]++
	}
	n.sampled += len(data)
	for i, c := range n.text {
		if n.seen[c] < n.seen[n.text[n.rare]] {
			n.rare = i
		}
	}
}

func (n *needle) in(data []byte) bool {
	if n.sampled < sampleSize {
		n.learn(data)
	}
	c := n.text[n.rare]
	return n.around(data, c) || 'a' <= c && c <= 'z' && n.around(data, c-'a'+'A')
}

// around tries each place where the rare byte stands as c.
func (n *needle) around(data []byte, c byte) bool {
	for start, last := 0, len(data)-len(n.text); start <= last; start++ {
		skip := bytes.IndexByte(data[start+n.rare:], c)
		if start += skip; skip < 0 || start > last {
			return false
		}
		same := 0
		for same < len(n.text) && lower(data[start+same]) == n.text[same] {
			same++
		}
		if same == len(n.text) {
			return true
		}
	}
	return false
}
