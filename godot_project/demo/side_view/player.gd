extends CharacterBody2D
## A side-view player that runs and jumps as a [JumpModel] says. The game sets its three controls:
## [member steering], [member jump_held] and [member down_held].

## The gravity, in pixels a second squared.
const GRAVITY := 1000.0
## The body is this much smaller than its cells, in tiles, so that it fits through an exact gap.
const SLACK := Vector2(0.2, 0.1)
## A jump still counts this many seconds after leaving a ledge.
const GRACE := 0.08
const RUN_FRAMES := 6
const JUMP_FRAME := 7
const LARGE_TEXTURE := preload("hero_large.png")

## The direction to run in. It goes from -1, full speed to the left, to 1, full speed to the right.
var steering := 0.0
var jump_held := false
var down_held := false

var run_speed := 0.0

var _jump_speed := 0.0
var _can_drop := false
var _was_jump_held := false
var _airborne := 0.0
var _stride := 0.0

@onready var _sprite: Sprite2D = $Sprite
@onready var _shape: CollisionShape2D = $Shape


## Takes the size and the speeds that a level was verified with, and stands at its start.
func enter(level: SideLevel) -> void:
	var model := level.get_jump_model()
	run_speed = model.get_run_speed(GRAVITY, level.tile_size)
	_jump_speed = model.get_jump_speed(GRAVITY, level.tile_size)
	_can_drop = model.drop_through
	var box := RectangleShape2D.new()
	box.size = (Vector2(model.body_size) - SLACK) * Vector2(level.tile_size)
	for shape: CollisionShape2D in [_shape, $Sensor/Shape]:
		shape.shape = box
		shape.position.y = -box.size.y / 2.0
	if model.body_size.y > 2:
		_sprite.texture = LARGE_TEXTURE
	_sprite.position.y = -_sprite.texture.get_height() / 2.0
	position = level.get_feet_position(level.start)
	velocity = Vector2.ZERO


func _physics_process(delta: float) -> void:
	_airborne = 0.0 if is_on_floor() else _airborne + delta
	if jump_held and not _was_jump_held and _airborne < GRACE:
		_airborne = GRACE
		if down_held and _can_drop:
			position.y += 2.0
		else:
			velocity.y = -_jump_speed
	elif _was_jump_held and not jump_held:
		velocity.y = maxf(velocity.y, 0.0)
	_was_jump_held = jump_held
	velocity.x = steering * run_speed
	# Half of the gravity on each side of the move gives the same arc at any frame rate.
	velocity.y += GRAVITY * delta / 2.0
	move_and_slide()
	velocity.y += GRAVITY * delta / 2.0


func _process(delta: float) -> void:
	_stride += absf(steering) * delta * 12.0
	if steering != 0.0:
		_sprite.flip_h = steering < 0.0
	if not is_on_floor():
		_sprite.frame = JUMP_FRAME
	else:
		_sprite.frame = 0 if steering == 0.0 else 1 + int(_stride) % RUN_FRAMES
