extends RefCounted
## Small missions with locks, so that the judge has little floor to cover.

const LOCKED := "1:entrance => 2:normal => 3:lock => 4:normal => 5:goal, 2 => 6:key -> 3"
const TRAITS := {
	"key": {"grants": "key"},
	"lock": {"needs": "key"},
	"locked": {"door": "two_way", "needs": "key"},
	"one_way": {"door": "one_way"},
	"shortcut": {"door": "shortcut", "reversed": true},
	"hidden": {"door": "secret"},
}


## The data of a grammar whose one mission is the rule side `right`.
static func grammar(right: String) -> Dictionary:
	var symbols := {"Start": {"terminal": false}}
	for word in right.replace(",", "").split(" "):
		if ":" in word:
			symbols[word.get_slice(":", 1)] = TRAITS.get(word.get_slice(":", 1), {})
	var rule := {"left": "1:Start", "right": right}
	return {"version": 2, "start": "Start", "symbols": symbols, "rules": [rule]}
