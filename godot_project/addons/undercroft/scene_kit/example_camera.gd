extends Camera3D
## Shows the example's level from above. Drag to turn, scroll to zoom, and press Space for a new
## level.

var _middle := Vector3.ZERO
var _distance := 50.0

@onready var _generator: UndercroftGenerator = $"../Generator"


func _ready() -> void:
	rotation = Vector3(-1.0, 0.3, 0)
	_generator.generated.connect(_frame)
	if _generator.level:
		_frame(_generator.level)


func _unhandled_input(event: InputEvent) -> void:
	var motion := event as InputEventMouseMotion
	var button := event as InputEventMouseButton
	if event.is_action_pressed("ui_accept"):
		_generator.generate(randi())
	elif motion and motion.button_mask:
		rotation.y -= motion.relative.x * 0.005
		rotation.x = clampf(rotation.x - motion.relative.y * 0.005, -1.5, -0.1)
	elif button and button.pressed and button.button_index == MOUSE_BUTTON_WHEEL_UP:
		_distance *= 0.9
	elif button and button.pressed and button.button_index == MOUSE_BUTTON_WHEEL_DOWN:
		_distance /= 0.9
	position = _middle + basis.z * _distance


func _frame(level: GeneratedLevel) -> void:
	var box := level.get_start_room().bounds
	for room in level.get_rooms():
		box = box.merge(room.bounds)
	_middle = box.get_center()
	_distance = box.size.length() * 1.2
	position = _middle + basis.z * _distance
