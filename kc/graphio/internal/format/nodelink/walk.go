package nodelink

import (
	"encoding/json"
	"errors"
	"io"

	"github.com/twoforest/twoforest/kc/graphio/internal/fault"
	"github.com/twoforest/twoforest/kc/graphio/internal/reading"
)

// walker reads JSON a token at a time, within the limits on length and depth.
type walker struct {
	reading.Ration
	decoder *json.Decoder
	depth   int
}

func newWalker(r *reading.Reading) *walker {
	j := &walker{Ration: reading.Ration{Reading: r}}
	j.decoder = json.NewDecoder(&pythonJSON{in: &j.Ration})
	j.decoder.UseNumber()
	return j
}

// The tokens that open an object and an array.
const (
	object = json.Delim('{')
	array  = json.Delim('[')
)

func isNested(token json.Token) bool { return token == object || token == array }

func (j *walker) explain(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) && errors.Is(j.Err, io.EOF) {
		return fault.CutShort(j.Text.Number(), "the JSON ends before all its brackets are closed")
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fault.At(j.Text.Number(), "this is not valid JSON: %v", syntax).Fix("Mend the file, or export it again")
	}
	return err
}

func (j *walker) token() (json.Token, error) {
	token, err := j.decoder.Token()
	switch token {
	case json.Delim('{'), json.Delim('['):
		if j.depth++; j.depth > j.Options.Limits.Depth {
			return nil, j.TooDeep(j.Text.Number())
		}
	case json.Delim('}'), json.Delim(']'):
		j.depth--
	}
	return token, err
}

// each visits the members of the object or array that open begins, with each
// one's key and first token. A value of another kind has no members.
func (j *walker) each(open json.Token, visit func(key string, first json.Token) error) error {
	if _, nested := open.(json.Delim); !nested {
		return nil
	}
	for {
		token, err := j.token()
		if err != nil || token == json.Delim('}') || token == json.Delim(']') {
			return err
		}
		var key string
		if open == json.Delim('{') {
			key, _ = token.(string)
			if token, err = j.token(); err != nil {
				return err
			}
		}
		if err := visit(key, token); err != nil {
			return err
		}
	}
}

func (j *walker) skip(_ string, first json.Token) error {
	j.Used = 0
	return j.each(first, j.skip)
}
