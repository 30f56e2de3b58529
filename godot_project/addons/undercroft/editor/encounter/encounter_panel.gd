@tool
extends VBoxContainer
## The Preview Encounter button of a RoomVolume, and the encounter's score for each pattern.

const Controls := preload("../shared/inspector_controls.gd")
const EncounterPreview := preload("encounter_preview.gd")

var _room: RoomVolume
var _hide: Button
var _status := Controls.wrapping_label()
var _legend := HFlowContainer.new()
var _scores := GridContainer.new()


func _init(room: RoomVolume) -> void:
	_room = room
	var tip := "Show an encounter for the profile. Press again for another. Nothing is saved."
	var show_next := Controls.button("Preview Encounter", &"Play", tip, _step.bind(true))
	_hide = Controls.button("Hide", &"Clear", "Hide the encounter.", _step.bind(false))
	_hide.size_flags_horizontal = Control.SIZE_FILL
	_scores.columns = 3
	for control: Control in [Controls.row([show_next, _hide]), _status, _legend, _scores]:
		add_child(control)
	refresh()


func refresh() -> void:
	if not is_instance_valid(_room):
		return
	Controls.free_children(_legend)
	Controls.free_children(_scores)
	var encounter := EncounterPreview.new(_room)
	_hide.disabled = not EncounterPreview.is_shown(_room)
	Controls.show_text(_status, encounter.problems, true)
	for kind: String in EncounterPreview.COLORS if encounter.score else {}:
		var is_kind := func(spawn: RoomSpawn) -> bool: return spawn.kind == kind
		var count := Label.new()
		count.text = "%s: %d  " % [kind, encounter.spawns.filter(is_kind).size()]
		count.add_theme_color_override(&"font_color", EncounterPreview.COLORS[kind])
		_legend.add_child(count)
	for pattern: String in encounter.score:
		if pattern != "total":
			_add_score(pattern, encounter.score[pattern], _room.profile.get(pattern))
	if encounter.score:
		_add_score("total", encounter.score.total, 0.0)


func _step(is_shown: bool) -> void:
	EncounterPreview.step(_room, is_shown)
	_room.update_gizmos()
	refresh()


func _add_score(pattern: String, score: float, weight: float) -> void:
	var title := Label.new()
	title.text = pattern.capitalize()
	var bar := ProgressBar.new()
	bar.show_percentage = false
	bar.value = 100.0 * score / weight if weight else 0.0
	bar.modulate.a = 1.0 if weight else 0.0
	bar.tooltip_text = "The bar is full when the score equals the pattern's weight, %.2f." % weight
	bar.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	bar.size_flags_vertical = Control.SIZE_SHRINK_CENTER
	var value := Label.new()
	value.text = "%.2f" % score
	for control: Control in [title, bar, value]:
		_scores.add_child(control)
