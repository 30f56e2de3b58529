@tool
extends VBoxContainer
## The Mission tab. It shows one seed's mission, and each step of the grammar that made it.

const Controls := preload("../dock_controls.gd")
const GrammarText := preload("../data/grammar_text.gd")
const GraphStyle := preload("../graphs/graph_style.gd")
const MissionView := preload("../graphs/mission_view.gd")

var view := MissionView.new()
var mission: MissionGraph
var level_seed := 0

var _grammar: MissionGrammar
## The declared symbols of the main grammar, and then of each side grammar.
var _symbols: Array[Dictionary] = []
var _seed_field: LineEdit
var _slider := HSlider.new()
var _caption: Label
var _error_text: RichTextLabel


func _init() -> void:
	name = "Mission"
	var bar := Controls.row(self)
	_seed_field = Controls.text_field(bar, "Seed", "Type any whole number.", _on_seed_typed)
	_seed_field.expand_to_text_length = true
	Controls.button(
		bar, "Next Seed", &"RandomNumberGenerator", func() -> void: set_seed(level_seed + 1)
	)
	bar.add_child(VSeparator.new())
	Controls.button(bar, "First Step", &"PageFirst", func() -> void: _slider.value = 0)
	Controls.button(bar, "Previous Step", &"PagePrevious", func() -> void: _slider.value -= 1)
	Controls.add_expanded(bar, _slider).size_flags_vertical = SIZE_SHRINK_CENTER
	_slider.value_changed.connect(_show_step.unbind(1))
	Controls.button(bar, "Next Step", &"PageNext", func() -> void: _slider.value += 1)
	Controls.button(bar, "Last Step", &"PageLast", func() -> void: _slider.value = _slider.max_value)
	_caption = Controls.short_label(bar)
	Controls.button(bar, "Show All", &"CenterView", view.fit.bind(MissionView.MIN_ZOOM))
	Controls.add_expanded(self, view)
	_error_text = Controls.text_area(self)
	_error_text.size_flags_vertical = SIZE_EXPAND_FILL
	_add_legend()


## Generates and shows the mission of `grammar`.
func display(grammar: MissionGrammar) -> void:
	_grammar = grammar
	_seed_field.text = str(level_seed)
	# Validating first keeps a half-written rule from filling the log with errors.
	var errors := "\n".join(grammar.validate())
	mission = grammar.generate(level_seed) if errors.is_empty() else null
	view.visible = mission != null
	_error_text.visible = mission == null
	_error_text.text = errors if errors else grammar.last_error
	_caption.text = ""
	if mission == null:
		return
	_symbols.clear()
	for json: JSON in [grammar.grammar] + Array(grammar.side_grammars):
		_symbols.append(json.data.symbols)
	_slider.set_block_signals(true)
	_slider.max_value = mission._get_step_count() - 1
	_slider.value = _slider.max_value
	_slider.set_block_signals(false)
	_show_step()


func set_seed(value: int) -> void:
	level_seed = value
	if _grammar != null:
		display(_grammar)


func _on_seed_typed(text: String) -> void:
	set_seed(text.to_int() if text.strip_edges().is_valid_int() else level_seed)


func _show_step() -> void:
	if mission == null:
		return
	var index := int(_slider.value)
	var is_last := index == int(_slider.max_value)
	var step := mission._get_step(index)
	var colors := PackedColorArray()
	var arrows := PackedStringArray()
	for node: int in step.symbols.size():
		var traits: Dictionary = _symbols[mission.get_side(node)].get(step.symbols[node], {})
		var is_start := node == mission.get_root()
		colors.append(GraphStyle.color_of(traits, is_start, node == mission.get_goal()))
		arrows.append(GraphStyle.arrow_of(traits))
	var ringed: PackedInt32Array = PackedInt32Array() if is_last else step.nodes
	view.display(step.symbols, colors, arrows, step.edges, ringed)
	var what: String = 'rule "%s"' % step.rule if step.rule else "the start symbol"
	_caption.text = "Step %d of %d: %s" % [index, _slider.max_value, what]
	if is_last:
		_caption.text += ". %d nodes" % mission.get_node_count()


func _add_legend() -> void:
	var legend := HFlowContainer.new()
	add_child(legend)
	for kind in GraphStyle.NODE_COLORS:
		var swatch := ColorRect.new()
		swatch.color = GraphStyle.NODE_COLORS[kind]
		swatch.custom_minimum_size = Controls.scaled(Vector2(12, 12))
		swatch.size_flags_vertical = SIZE_SHRINK_CENTER
		legend.add_child(swatch)
		Controls.label(legend, kind)
	for kind in GraphStyle.EDGE_COLORS:
		var entry := Controls.label(legend, "%s %s" % [GrammarText.ARROWS[kind], kind])
		entry.add_theme_color_override(&"font_color", GraphStyle.EDGE_COLORS[kind])
