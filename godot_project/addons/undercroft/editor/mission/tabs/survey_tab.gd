@tool
extends VBoxContainer
## The Survey tab. It runs a [LevelSurvey] on another thread, one batch of seeds at a time.

signal finished

const Controls := preload("../dock_controls.gd")

## Batches grow until one takes this long. The progress bar and Stop react only between batches.
const BATCH_MSEC := 100

var progress := ProgressBar.new()
var report: RichTextLabel

var _grammar: MissionGrammar
var _builder: SpaceBuilder
var _evolver: RoomEvolver
var _seeds := SpinBox.new()
var _with_rooms := CheckBox.new()
var _run: Button
var _survey: LevelSurvey
var _task := -1
var _batch := 1
var _began := 0
var _is_stopping := false


func _init() -> void:
	name = "Survey"
	var bar := Controls.row(self)
	Controls.label(bar, "Seeds")
	_seeds.name = "Seeds"
	_seeds.min_value = 1
	_seeds.max_value = 1_000_000
	_seeds.value = 1000
	bar.add_child(_seeds)
	_with_rooms.text = "Build levels"
	_with_rooms.tooltip_text = "Also run the SpaceBuilder and RoomEvolver beside this grammar."
	_with_rooms.button_pressed = true
	bar.add_child(_with_rooms)
	_run = Controls.button(bar, "Run", &"", _on_run_pressed)
	Controls.add_expanded(bar, progress).size_flags_vertical = SIZE_SHRINK_CENTER
	report = Controls.text_area(self)
	report.size_flags_vertical = SIZE_EXPAND_FILL
	report.add_theme_font_override(
		&"normal_font", EditorInterface.get_editor_theme().get_font(&"source", &"EditorFonts")
	)
	report.text = "Run many seeds to see which fail, how sizes vary, and what is never used."


func _process(_delta: float) -> void:
	if _task < 0 or not WorkerThreadPool.is_task_completed(_task):
		return
	_join()
	progress.value = _survey.get_seed_count()
	report.text = _survey.get_summary()
	if _is_stopping or progress.value >= progress.max_value:
		_run.text = "Run"
		finished.emit()
		return
	if Time.get_ticks_msec() - _began < BATCH_MSEC:
		_batch *= 2
	_start_batch()


func _exit_tree() -> void:
	_join()
	_run.text = "Run"


## Surveys `grammar`, with the stages that stand beside `node` in its scene.
func display(grammar: MissionGrammar, node: MissionGrammar) -> void:
	_grammar = grammar
	_builder = null
	_evolver = null
	for sibling: Node in node.get_parent().get_children() if node.get_parent() else []:
		if sibling is SpaceBuilder and _builder == null:
			_builder = sibling
		elif sibling is RoomEvolver and _evolver == null:
			_evolver = sibling
	_with_rooms.disabled = _builder == null


func _on_run_pressed() -> void:
	_is_stopping = _task >= 0
	if _is_stopping:
		return
	var builds := _with_rooms.button_pressed and is_instance_valid(_builder)
	var evolves := builds and is_instance_valid(_evolver)
	_survey = LevelSurvey.new()
	if not _survey.begin_stages(
		_grammar, _builder if builds else null, _evolver if evolves else null
	):
		report.text = _survey.last_error
		return
	_seeds.apply()
	progress.max_value = _seeds.value
	progress.value = 0
	_run.text = "Stop"
	_batch = 2
	_start_batch()


func _start_batch() -> void:
	_began = Time.get_ticks_msec()
	var count := mini(_batch, int(progress.max_value - progress.value))
	_task = WorkerThreadPool.add_task(_survey.run.bind(count))


func _join() -> void:
	if _task >= 0:
		WorkerThreadPool.wait_for_task_completion(_task)
		_task = -1
