@tool
extends GraphNode
## A box in a graph, with a list in its title bar from which the designer chooses its symbol.

signal symbol_chosen(symbol: String)

const GraphStyle := preload("graph_style.gd")

var _list := OptionButton.new()


func _init() -> void:
	auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
	_list.flat = true
	_list.fit_to_longest_item = false
	# This is deferred, because choosing a symbol fills the list again.
	_list.item_selected.connect(_on_item_selected, CONNECT_DEFERRED)
	get_titlebar_hbox().add_child(_list)


## Selects `symbol` in the list. If `choices` lacks it, it is added at the end.
func show_symbol(symbol: String, choices: Array, color: Color, has_error := false) -> void:
	var all := choices if symbol in choices else choices + [symbol]
	_list.clear()
	for choice: String in all:
		_list.add_item(choice)
	_list.select(all.find(symbol))
	for is_selected: bool in [false, true]:
		var state := "_selected" if is_selected else ""
		var body := GraphStyle.box(GraphStyle.BODY_COLOR, is_selected, has_error)
		body.content_margin_bottom = 4
		add_theme_stylebox_override("panel" + state, body)
		add_theme_stylebox_override("titlebar" + state, GraphStyle.box(color, is_selected, has_error))
	reset_size()


func _on_item_selected(index: int) -> void:
	symbol_chosen.emit(_list.get_item_text(index))
