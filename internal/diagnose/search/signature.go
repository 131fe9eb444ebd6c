package search

import (
	"bytes"
	"encoding/hex"
	"hash"
	"strings"
)

// Signature is the captured signature with its encoding undone, so that
// a wrong encoding costs the search nothing.
type Signature struct {
	MAC []byte
	// ShortHex is set in place of MAC for hex that has lost leading zeros.
	ShortHex string
	Hash     func() hash.Hash
}

// Matches reports whether mac is the captured signature.
func (c Signature) Matches(mac []byte) bool {
	if c.ShortHex == "" {
		return bytes.Equal(mac, c.MAC)
	}
	digits := hex.EncodeToString(mac)
	return c.ShortHex == DropByteZeros(digits) || c.ShortHex == strings.TrimLeft(digits, "0")
}

// DropByteZeros is hex as Integer.toHexString or "%x" writes each byte.
func DropByteZeros(digits string) string {
	var out []byte
	for i := 0; i+1 < len(digits); i += 2 {
		if digits[i] != '0' {
			out = append(out, digits[i])
		}
		out = append(out, digits[i+1])
	}
	return string(out)
}
