<%@ page contentType="text/html;charset=utf-8" session="false" trimDirectiveWhitespaces="true" %>
<%@ taglib prefix="c" uri="http://java.sun.com/jsp/jstl/core" %>
<c:set var="app" value="${pageContext.servletContext}"/>
<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hello from <c:out value="${app.virtualServerName}"/></title>
<link rel="stylesheet" href="/berth.css">
<main>
  <p class="brand">Berth</p>
  <h1>Hello from <c:out value="${app.virtualServerName}"/></h1>
  <dl>
    <div><dt>Site</dt><dd><c:out value="${app.virtualServerName}"/></dd></div>
    <div><dt>App</dt><dd>classic, at <c:out value="${app.contextPath}"/>/</dd></div>
    <div><dt>API</dt><dd>javax.servlet ${app.majorVersion}.${app.minorVersion}</dd></div>
    <div><dt>You asked for</dt><dd><c:out value="${pageContext.request.requestURL}"/></dd></div>
  </dl>
  <p class="note">This is a JSP written for Tomcat 9. It runs beside the jakarta apps with no setting.</p>
</main>
</html>
