"""Working FreeCAD's window as a user does."""

import FreeCADGui
import numpy as np

from SemanticFeatures.gui.qt import QtCore, QtGui, QtWidgets


def settle():
    loop = QtCore.QEventLoop()
    QtCore.QTimer.singleShot(400, loop.quit)
    loop.exec_()


def click(widget, point=None):
    point = QtCore.QPointF(point or widget.rect().center())
    left, plain = QtCore.Qt.LeftButton, QtCore.Qt.NoModifier
    for kind in (QtCore.QEvent.MouseButtonPress, QtCore.QEvent.MouseButtonRelease):
        QtWidgets.QApplication.sendEvent(widget, QtGui.QMouseEvent(kind, point, left, left, plain))
    settle()


def click_tool(command):
    settle()
    buttons = FreeCADGui.getMainWindow().findChildren(QtWidgets.QToolButton)
    click(
        next(b for b in buttons if b.defaultAction() and b.defaultAction().objectName() == command)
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
    report_view = FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view")
    lines = report_view.toPlainText().splitlines()
    return [line for line in lines if "Traceback" in line or "Error" in line or "Exception" in line]
