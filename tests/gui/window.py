"""Working FreeCAD's window as a user does."""

import FreeCADGui
import numpy as np

from SemanticFeatures.gui.background import Background
from SemanticFeatures.gui.qt import QtCore, QtGui, QtWidgets

from ..building import Vector


def pause(milliseconds):
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(milliseconds, loop.quit)
    loop.exec_()


def settle():
    """Wait until the window has caught up, and all work beside it is done."""
    pause(250)
    for _ in range(1200):
        if not Background.running:
            return
        pause(50)
    raise TimeoutError("The work beside the window does not end.")


def click(widget, point=None):
    point = QtCore.QPointF(point or widget.rect().center())
    left, plain = QtCore.Qt.LeftButton, QtCore.Qt.NoModifier
    for kind in (QtCore.QEvent.MouseButtonPress, QtCore.QEvent.MouseButtonRelease):
        QtWidgets.QApplication.sendEvent(widget, QtGui.QMouseEvent(kind, point, left, left, plain))
    settle()


def click_tool(command):
    """Use a command's toolbar button, or its entry in the button's menu."""
    settle()
    FreeCADGui.updateGui()
    FreeCADGui.Command.update()
    pause(200)
    bars = FreeCADGui.getMainWindow().findChildren(QtWidgets.QToolBar)
    for button in (button for bar in bars for button in bar.findChildren(QtWidgets.QToolButton)):
        entries = button.menu().actions() if button.menu() else []
        text = FreeCADGui.Command.get(command).getInfo()["menuText"]
        if chosen := [entry for entry in entries if entry.text() == text]:
            assert chosen[0].isEnabled()
            chosen[0].trigger()
            return settle()
        if button.defaultAction() and button.defaultAction().objectName() == command:
            assert button.isEnabled()
            return click(button)
    raise LookupError(command)


def click_in_3d(*point):
    """Click where a point of the model is seen."""
    settle()
    view = FreeCADGui.activeView()
    widget = view.graphicsView().viewport()
    # FreeCAD 0.20's own getPointOnScreen overlooks the window's shape.
    camera, turn = view.getCameraNode(), view.getCameraOrientation().inverted()
    seen = turn.multVec(Vector(*point) - Vector(*camera.position.getValue()))
    scale = min(widget.width(), widget.height()) / camera.height.getValue()
    spot = widget.rect().center() + QtCore.QPoint(round(seen.x * scale), round(-seen.y * scale))
    moved = QtGui.QMouseEvent(
        QtCore.QEvent.MouseMove, spot, *[QtCore.Qt.NoButton] * 2, QtCore.Qt.NoModifier
    )
    QtWidgets.QApplication.sendEvent(widget, moved)
    pause(QtWidgets.QApplication.doubleClickInterval())
    click(widget, spot)


def type_into(widget, text):
    """Replace the text of a line or a spin box, key by key."""
    line = (
        widget if isinstance(widget, QtWidgets.QLineEdit) else widget.findChild(QtWidgets.QLineEdit)
    )
    line.selectAll()
    for character in text:
        key = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, 0, QtCore.Qt.NoModifier, character)
        QtWidgets.QApplication.sendEvent(line, key)
    settle()


def finish_panel(button="Ok"):
    boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
    (box,) = (box for box in boxes if box.isVisible())
    click(box.button(getattr(QtWidgets.QDialogButtonBox, button)))


def answer(text):
    """Type into the input dialog that is open, and confirm it."""
    dialogs = FreeCADGui.getMainWindow().findChildren(QtWidgets.QInputDialog)
    (dialog,) = (dialog for dialog in dialogs if dialog.isVisible())
    dialog.setTextValue(text)
    dialog.accept()
    settle()


def rows(widget):
    return [widget.item(row).text() for row in range(widget.count())]


def look(direction="Isometric"):
    view = FreeCADGui.activeView()
    view.setAnimationEnabled(False)
    getattr(view, f"view{direction}")()
    view.fitAll()
    settle()


def console():
    return (
        FreeCADGui.getMainWindow()
        .findChild(QtWidgets.QPlainTextEdit, "Python console")
        .toPlainText()
    )


def click_row(rows, number):
    click(rows.viewport(), rows.visualItemRect(rows.item(number)).center())


def pixels_in_3d_view():
    """What the screen shows there, as rows of red, green and blue."""
    settle()
    area = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea)
    place = QtCore.QRect(area.mapToGlobal(QtCore.QPoint()), area.size())
    screen = QtWidgets.QApplication.primaryScreen().grabWindow(0).toImage()
    image = screen.copy(place).convertToFormat(QtGui.QImage.Format_RGBA8888)
    pixels = np.frombuffer(bytes(image.constBits()), np.uint8)
    return pixels.reshape(image.height(), image.width(), 4)[..., :3]


def where(colour):
    """The places in the 3D view that show a colour."""
    return np.argwhere(np.abs(pixels_in_3d_view().astype(int) - colour).max(axis=2) < 6)


def error_log():
    """What went wrong since this was last asked."""
    report_view = FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view")
    text = report_view.toPlainText()
    report_view.clear()
    return text.splitlines() if any(w in text for w in ("Traceback", "Error", "Exception")) else []
