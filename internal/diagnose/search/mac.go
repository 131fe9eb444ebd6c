package search

import (
	"bytes"
	"crypto/hmac"
	"crypto/subtle"
	"hash"
)

// HMAC returns the raw HMAC of message under key.
func HMAC(newHash func() hash.Hash, key, message []byte) []byte {
	mac := hmac.New(newHash, key)
	mac.Write(message)
	return mac.Sum(nil)
}

// plainMAC returns the right HMAC for use by one goroutine. It keeps a key ready
// that comes twice in a row, and its result is good until its next call.
func plainMAC(newHash func() hash.Hash) MACFunc {
	var (
		keyed     hash.Hash
		once      *passingMAC
		last, sum []byte
	)
	return func(step int, key, message []byte) []byte {
		switch {
		case step != FinalStep:
			return HMAC(newHash, key, message)
		case once == nil:
			once = newPassingMAC(newHash())
			fallthrough
		case !bytes.Equal(key, last):
			keyed, last = nil, append(last[:0], key...)
			return once.sum(key, message)
		case keyed == nil:
			keyed = hmac.New(newHash, key)
		}
		keyed.Reset()
		keyed.Write(message)
		sum = keyed.Sum(sum[:0])
		return sum
	}
}

// passingMAC is HMAC for keys that are used once, as when the text is taken for the
// key. crypto/hmac would allocate two hashes for each.
type passingMAC struct {
	hash.Hash
	pads     [2][]byte
	pad, out []byte
}

func newPassingMAC(h hash.Hash) *passingMAC {
	size := h.BlockSize()
	return &passingMAC{Hash: h, pads: [2][]byte{bytes.Repeat([]byte{0x36}, size), bytes.Repeat([]byte{0x5c}, size)}, pad: make([]byte, size)}
}

func (m *passingMAC) sum(key, message []byte) []byte {
	if len(key) > len(m.pad) {
		m.Reset()
		m.Write(key)
		m.out = m.Sum(m.out[:0])
		key = m.out
	}
	var padded [128]byte // the largest block, SHA-512's
	copy(padded[:], key)
	for _, pad := range m.pads {
		subtle.XORBytes(m.pad, pad, padded[:])
		m.Reset()
		m.Write(m.pad)
		m.Write(message)
		m.out = m.Sum(m.out[:0])
		message = m.out
	}
	return m.out
}
