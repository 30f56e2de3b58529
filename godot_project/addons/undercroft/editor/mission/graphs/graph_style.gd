@tool
extends RefCounted
## The colors and shapes that all graphs of the Mission panel share.

## These are dark enough for white text in any editor theme.
const NODE_COLORS: Dictionary[String, Color] = {
	"start": Color("2e7d4f"),
	"goal": Color("2a6fb5"),
	"gate": Color("b23b3b"),
	"key": Color("96740f"),
	"lock": Color("b85c1c"),
	"door": Color("8a4a78"),
	"room": Color("566070"),
	"non-terminal": Color("7450a8"),
	"deferred": Color("1f7f87"),
}
const EDGE_COLORS: Dictionary[String, Color] = {
	"tight": Color("97a3b6"),
	"loose": Color("d1a83a"),
	"inhibit": Color("e5605c"),
}
## The color of a GraphNode below its title bar.
const BODY_COLOR := Color("30353e")


## The color of a mission node whose symbol has these traits.
static func color_of(traits: Dictionary, is_start := false, is_goal := false) -> Color:
	var kind := "room"
	if traits.get("deferred"):
		kind = "deferred"
	elif not traits.get("terminal", true):
		kind = "non-terminal"
	elif traits.get("needs"):
		kind = "lock"
	elif traits.get("door"):
		kind = "door"
	elif traits.get("grants"):
		kind = "key"
	elif traits.get("gate"):
		kind = "gate"
	elif is_start:
		kind = "start"
	elif is_goal:
		kind = "goal"
	return NODE_COLORS[kind]


## An arrow that shows which way a door leads, as seen from its parent. It is empty for a room.
static func arrow_of(traits: Dictionary) -> String:
	if traits.get("door") in ["one_way", "shortcut"]:
		return "←" if traits.get("reversed") else "→"
	return "↔" if traits.get("door") else ""


## A filled box. Its border is white if it is selected, and red if it has an error.
static func box(color: Color, is_selected := false, has_error := false) -> StyleBoxFlat:
	var error_color := EditorInterface.get_editor_theme().get_color(&"error_color", &"Editor")
	var style := StyleBoxFlat.new()
	style.bg_color = color
	style.content_margin_left = 8
	style.content_margin_right = 8
	style.border_color = Color.WHITE if is_selected else error_color
	style.set_border_width_all(2 if is_selected or has_error else 0)
	return style
