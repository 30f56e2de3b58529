extends Camera3D
## Looks down on the whole level. Ceilings are visible only from below, so it sees into every room.

var _centre := Vector3.ZERO
var _distance := 60.0
var _yaw := 0.6
var _pitch := -0.95

@onready var _sun: Light3D = $Sun


func _process(delta: float) -> void:
	_sun.visible = current
	if current:
		_yaw += Input.get_axis("turn_left", "turn_right") * delta
		_yaw += Input.get_axis("step_left", "step_right") * delta
		_zoom(1.0 + Input.get_axis("step_forward", "step_back") * delta)
		rotation = Vector3(_pitch, _yaw, 0)
		position = _centre + basis.z * _distance


func _unhandled_input(event: InputEvent) -> void:
	var motion := event as InputEventMouseMotion
	var click := event as InputEventMouseButton
	if current and motion and motion.button_mask:
		_yaw -= motion.relative.x * 0.005
		_pitch = clampf(_pitch - motion.relative.y * 0.005, -PI / 2.0, -0.2)
	elif current and click and click.button_index == MOUSE_BUTTON_WHEEL_UP:
		_zoom(0.95)
	elif current and click and click.button_index == MOUSE_BUTTON_WHEEL_DOWN:
		_zoom(1.05)


## Moves back until every room is in view.
func frame(level: GeneratedLevel) -> void:
	var bounds := level.get_start_room().bounds
	for room in level.get_rooms():
		bounds = bounds.merge(room.bounds)
	_centre = bounds.get_center()
	var axes := Basis.from_euler(Vector3(_pitch, _yaw, 0))
	var slope := (
		Vector2(get_viewport().get_visible_rect().size.aspect(), 1) * tan(deg_to_rad(fov / 2))
	)
	_distance = 0.0
	for room in level.get_rooms():
		for corner in 8:
			var seen := (room.bounds.get_endpoint(corner) - _centre) * axes
			_distance = maxf(
				_distance, seen.z + maxf(absf(seen.x) / slope.x, absf(seen.y) / slope.y)
			)


func _zoom(factor: float) -> void:
	_distance = clampf(_distance * factor, 15.0, 900.0)
