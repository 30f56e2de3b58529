@tool
extends VBoxContainer
## A RoomVolume's tools: an encounter to look at, and its score by pattern.

const Controls := preload("../shared/inspector_controls.gd")
const EncounterPreview := preload("encounter_preview.gd")

var _room: RoomVolume
var _hide: Button
var _status := Controls.note()
var _legend := HFlowContainer.new()
var _scores := GridContainer.new()


func _init(room: RoomVolume) -> void:
	_room = room
	var tip := "Evolve an encounter from the profile. Press again for another. Nothing is saved."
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
	Controls.clear(_legend)
	Controls.clear(_scores)
	var encounter := EncounterPreview.new(_room)
	_hide.disabled = not EncounterPreview.is_shown(_room)
	Controls.say(_status, encounter.problems, true)
	for kind: String in EncounterPreview.COLOURS if encounter.score else {}:
		var is_kind := func(spawn: RoomSpawn) -> bool: return spawn.kind == kind
		var count := Label.new()
		count.text = "%s: %d  " % [kind, encounter.spawns.filter(is_kind).size()]
		count.add_theme_color_override(&"font_color", EncounterPreview.COLOURS[kind])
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
	bar.tooltip_text = "The share of this pattern's weight, %.2f, that it has earned." % weight
	bar.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	bar.size_flags_vertical = Control.SIZE_SHRINK_CENTER
	var value := Label.new()
	value.text = "%.2f" % score
	for control: Control in [title, bar, value]:
		_scores.add_child(control)
